import plan from "board";
import Digital from "embedded:io/digital";
import I2C from "embedded:io/i2c";
import PulseCount from "embedded:io/pulsecount";
import Serial from "embedded:io/serial";
import keyValue from "embedded:storage/key-value";
import getResetReason from "resetReason";
import Time from "time";
import Timer from "timer";
import { start } from "./app/start.js";

/** The SDK calls this at boot. Nothing may be opened before, as modules are evaluated by the linker. */
export default function main(): void {
  start(plan, {
    I2C,
    Digital,
    Serial,
    PulseCount,
    Timer,
    keyValue,
    restartReason: getResetReason().string,
    ticks: () => Time.ticks,
    encode: (text) => ArrayBuffer.fromString(text),
  });
}
