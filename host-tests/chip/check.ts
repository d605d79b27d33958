import { checkIdf, findSdk, ToolError } from "../../cli/sdk.js";
import { InputError } from "../../planner/files.js";
import { loadBoard } from "../../planner/load.js";
import { canWire, findQemu } from "./emulator.js";
import { buildImage } from "./image.js";
import {
  checkCrash,
  checkPinsOverRestart,
  checkSafeMode,
  checkSerial,
  CRASHES,
  measureMemory,
} from "./probed.js";
import { checkBoot, checkControlPort, checkForeignFlash, checkLinking, checkPaste } from "./shipped.js";

const ROUTE = "route 3 to 1";

async function boots(loaded) {
  const { name } = loaded.board;
  const image = buildImage(loaded, "main");
  checkLinking(image);
  console.log(`build ${name}: ${image.size} bytes, no Wi-Fi or lwIP, the UART's interrupt in IRAM`);
  const resting = await checkBoot(loaded, image, ROUTE);
  console.log(
    canWire(loaded.board)
      ? `boot  ${name}: the greeting and "${ROUTE}" are as in the simulator`
      : `boot  ${name}: it greets; NOT CHECKED: routing, as this QEMU cannot attach I2C devices`,
  );
  console.log(`rest  ${name}: ${(resting / 1e6).toFixed(2)} million instructions a second`);
  return image;
}

const STAGES = {
  async studio() {
    const studio = loadBoard("studio");
    const image = await boots(studio);
    await checkControlPort(studio, image);
    console.log("tie   SIS answers on UART 1");
    const { saves, bytes, erases } = await checkPaste(studio, image);
    console.log(
      `paste ${saves} saves, ${bytes} bytes, through ${erases} page erases: all answered, and kept over a restart and a power cut`,
    );
    await checkForeignFlash(studio, image);
    console.log("nvs   it boots and saves on a flash that other firmware left with no free page");
  },

  // It has no detector to scan with, so at rest it only rewrites its chip.
  ncs6416: () => boots(loadBoard("ncs6416")),

  scart: () => boots(loadBoard("scart")),

  async probe() {
    const studio = loadBoard("studio");
    const image = buildImage(studio, "host-tests/chip/probe");
    console.log("build studio, with a probe on UART 2");
    await checkSerial(studio, image);
    console.log("uart  an overflow is reported in its place; a baud change loses nothing; closing frees all");
    for (const [order, cause, what] of CRASHES) {
      await checkCrash(studio, image, order, cause);
      console.log(`crash after ${what}, the greeting and diagnose say "${cause}"`);
    }
    await checkSafeMode(studio, image);
    console.log("safe  three failed boots lead to safe mode, and restart leaves it with the settings whole");
    await checkPinsOverRestart(studio, image);
    console.log("pins  an output is still driven when the firmware starts again after a crash");
    const { slots, chunkBytes, freeHeap, freeStack } = await measureMemory(studio, image);
    console.log(
      `ram   ${slots} slots and ${chunkBytes} chunk bytes live; free: ${freeHeap} bytes of native heap, ${freeStack} of C stack`,
    );
  },
};

try {
  const { version } = findSdk();
  const warning = checkIdf();
  console.log(`Moddable SDK ${version}, ${findQemu()}. The first build takes some minutes.`);
  if (warning) console.log(warning);
  const named = process.argv.slice(2);
  for (const name of named.length ? named : Object.keys(STAGES)) {
    if (!Object.hasOwn(STAGES, name))
      throw new InputError(`the stages are ${Object.keys(STAGES).join(", ")}`);
    await STAGES[name]();
  }
  console.log("check:chip passed");
} catch (error) {
  console.error(error instanceof InputError || error instanceof ToolError ? error.message : error);
  process.exitCode = 1;
}
