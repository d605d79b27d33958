import { existsSync, rmSync, statSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { causeOf, InputError } from "../planner/files.js";
import type { LoadedBoard } from "../planner/load.js";
import { writeApplication } from "./application.js";
import { checkIdf, findSdk, runTool, SDK_VERSION, ToolError, type Sdk } from "./sdk.js";

const PLATFORM = "esp32";
const APPLICATION = "switchyard";
const IMAGE = "xs_esp32.bin";

export interface Built {
  /** The application alone, without the bootloader and the partition table. */
  readonly image: string;
  /** The ESP-IDF project that the SDK made. */
  readonly project: string;
}

/** Where the SDK puts an application's products (`bin`) or its working files (`tmp`). */
function outputFolder(manifest: string, out: string, kind: "bin" | "tmp"): string {
  return join(out, kind, PLATFORM, "release", basename(dirname(manifest)));
}

function supportedSdk(): Sdk {
  const sdk = findSdk();
  if (sdk.version !== SDK_VERSION)
    console.error(
      `warning: this is Moddable SDK ${sdk.version}, and only ${SDK_VERSION} is supported; older ones glitch output pins at boot`,
    );
  return sdk;
}

function remove(path: string): void {
  try {
    rmSync(path, { recursive: true, force: true });
  } catch (error) {
    throw new InputError(`cannot remove ${path}: ${causeOf(error)}`);
  }
}

/** The half of the ESP32 build that needs no ESP-IDF: the XS compiler and the XS linker. */
export function linkCommands(manifest: string, out: string): { commands: string[][]; linked: string } {
  const folder = outputFolder(manifest, out, "tmp");
  const linked = join(folder, "mc.xs.c");
  // The makefile insists on these, though this half never uses them.
  const withoutIdf = [`IDF_PATH=${out}`, "IDF_VERSION=v6.0", "SDKCONFIG_H="];
  const make = ["make", "-f", join(folder, "makefile"), ...withoutIdf, linked];
  return { commands: [["mcconfig", "-p", PLATFORM, "-o", out, manifest], make], linked };
}

/** Stops after the XS linker, and returns the file that it wrote. */
export function link(loaded: LoadedBoard, out: string): string {
  const sdk = supportedSdk();
  const { commands, linked } = linkCommands(
    writeApplication(resolve(out, APPLICATION), loaded),
    resolve(out),
  );
  for (const command of commands) runTool(sdk, command);
  return linked;
}

/** Makes a release build of an application, since a debug build would take UART 0 for the debugger. */
export function buildApplication(sdk: Sdk, manifest: string, out: string, { quiet = false } = {}): Built {
  const products = outputFolder(manifest, out, "bin");
  const project = join(outputFolder(manifest, out, "tmp"), "xsProj-esp32");
  const image = join(products, IMAGE);
  // The SDK ignores a failure of the IDF's build, and copies whatever image the last one left.
  for (const stale of [products, join(project, "build", IMAGE), join(project, "build", "xs_esp32.elf")])
    remove(stale);
  const output = runTool(sdk, ["mcconfig", "-m", "-p", PLATFORM, "-t", "build", "-o", out, manifest], quiet);
  if (!existsSync(image)) throw new ToolError("the ESP-IDF's build failed, so there is no image", output);
  return { image, project };
}

export function build(loaded: LoadedBoard, out: string): Built {
  const sdk = supportedSdk();
  const warning = checkIdf();
  if (warning) console.error(warning);
  const { name } = loaded.board;
  console.log(`${name}: compiling the TypeScript`);
  const manifest = writeApplication(resolve(out, APPLICATION), loaded);
  console.log(`${name}: building with the SDK and the ESP-IDF, which takes some minutes the first time`);
  const built = buildApplication(sdk, manifest, resolve(out));
  console.log(`${name} is built: ${built.image}, ${statSync(built.image).size} bytes`);
  return built;
}
