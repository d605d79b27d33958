import plan from "board";
import Digital from "embedded:io/digital";
import I2C from "embedded:io/i2c";
import PulseCount from "embedded:io/pulsecount";
import keyValue from "embedded:storage/key-value";
import getResetReason from "resetReason";
import Time from "time";
import Timer from "timer";
import { start } from "./app/start.js";
import { network as ethernet } from "./esp32/network/ethernet.js";
import { network as wifi } from "./esp32/network/wifi.js";
import { RmtPulseTrain } from "./esp32/pulse-train.js";
import { lastCrash, reserveStackForCrash, restart, retained } from "./esp32/restart.js";
import { BufferedSerial } from "./esp32/serial.js";

/**
 * The SDK calls this at boot. Nothing may be opened before, as modules are evaluated by the linker.
 * The build leaves out what the board does not use, and those imports are then undefined.
 */
export default function main(): void {
  reserveStackForCrash();
  start(plan, {
    I2C,
    Digital,
    Serial: BufferedSerial,
    PulseCount,
    PulseTrain: RmtPulseTrain,
    network: plan.network === "wifi" ? wifi : ethernet,
    Timer,
    keyValue,
    restartReason: getResetReason().string,
    crash: lastCrash(),
    retained,
    restart,
    ticks: () => Time.ticks,
    encode: (text) => ArrayBuffer.fromString(text),
  });
}
