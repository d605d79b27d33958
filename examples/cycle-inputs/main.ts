import I2C from "embedded:io/i2c";
import NJW1328 from "switchyard/njw1328";
import Timer from "timer";

const INPUTS = 7;

const chip = new NJW1328({ i2c: { io: I2C, data: 21, clock: 22 } });
let input = 0;

Timer.repeat(() => {
  input = (input % INPUTS) + 1;
  try {
    chip.configure({ vout3: { input, gain: 6, mute: false } });
  } catch (error) {
    // An exception that escapes a callback restarts the ESP32.
    trace(`the NJW1328 does not answer: ${String(error)}\n`);
  }
}, 2000);
