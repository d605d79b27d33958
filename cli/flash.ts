import { existsSync, readdirSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../planner/files.js";
import type { LoadedBoard } from "../planner/load.js";
import { build } from "./build.js";
import { findSdk, runTool } from "./sdk.js";

/** USB serial bridges, as Linux and macOS name them. */
const USB_SERIAL = /^(tty(USB|ACM)\d+|cu\.(usbserial|usbmodem|wchusbserial|SLAB_USBtoUART).*)$/;
/** Twice this, the SDK's choice, is more than some bridges and cables manage. */
const UPLOAD_BAUD = "460800";

export interface FlashOptions {
  readonly out: string;
  readonly port?: string;
  readonly erase?: boolean;
}

/** The port that was named, or the only candidate. It never guesses, as the wrong board's pins could harm a unit. */
export function choosePort(given: string | undefined, devices = "/dev"): string {
  if (given !== undefined && existsSync(given) && statSync(given).isCharacterDevice()) return resolve(given);
  const candidates = readdirSync(devices)
    .filter((name) => USB_SERIAL.test(name))
    .map((name) => join(devices, name));
  if (given === undefined && candidates.length === 1) return candidates[0];

  const found = candidates.length
    ? `USB serial ports: ${candidates.join(", ")}`
    : "No USB serial port was found; is the ESP32 plugged in?";
  if (given === undefined) throw new InputError(`say which port to use, with --port. ${found}`);
  const fault = existsSync(given) ? "is not a serial port" : "does not exist";
  throw new InputError(`the port ${JSON.stringify(given)} ${fault}. ${found}`);
}

export function flash(loaded: LoadedBoard, { out, port: given, erase }: FlashOptions): void {
  const sdk = findSdk();
  const port = choosePort(given);
  const { name } = loaded.board;
  console.log(`${name} will be written to ${port}`);
  const { project } = build(loaded, out);
  // The SDK's own deploy target would take another port if this one had gone, and ends serial2xsbug by name.
  const actions = erase ? ["erase-flash", "flash"] : ["flash"];
  runTool(sdk, ["idf.py", "-C", project, "-p", port, "-b", UPLOAD_BAUD, ...actions]);
  console.log(`${name} is written to ${port}`);
}
