import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type { Plan } from "../app/plan.js";
import { causeOf, InputError } from "../planner/files.js";

export const SDK_VERSION = "8.2.3";
const TARGET = "esp32/nodemcu";
export const ROOT = fileURLToPath(new URL("..", import.meta.url));
const TSC = createRequire(import.meta.url).resolve("typescript/bin/tsc");

const HOW_TO_INSTALL =
  "One way is xs-dev: npm install -g xs-dev, then xs-dev setup, then xs-dev setup --device esp32.";

export interface Sdk {
  readonly path: string;
  readonly version: string;
  /** With the SDK's tools on the path. */
  readonly env: NodeJS.ProcessEnv;
}

/** The SDK that the user has installed. */
export function findSdk(): Sdk {
  const path = process.env.MODDABLE;
  if (!path || !existsSync(join(path, "tools", "VERSION"))) {
    const cause = path ? `MODDABLE is ${path}, which is not a Moddable SDK` : "MODDABLE is not set";
    throw new InputError(
      `${cause}. Install the Moddable SDK ${SDK_VERSION} and ESP-IDF v6.0. ${HOW_TO_INSTALL}`,
    );
  }
  const tools = join(path, "build", "bin", process.platform === "darwin" ? "mac" : "lin", "release");
  if (!existsSync(join(tools, "mcconfig")))
    throw new InputError(
      `mcconfig is not in ${tools}. Build the SDK's tools, on Linux, macOS or WSL. ${HOW_TO_INSTALL}`,
    );
  const version = readFileSync(join(path, "tools", "VERSION"), "utf8").trim();
  return { path, version, env: { ...process.env, PATH: `${tools}${delimiter}${process.env.PATH}` } };
}

/** The SDK puts paths into makefiles and shell commands without quoting them. */
function checkPath(path: string, what: string): string {
  if (/^[\w@%+=,./-]+$/.test(path)) return path;
  throw new InputError(
    `the SDK cannot build with ${what} ${JSON.stringify(path)}; use only ASCII letters, digits and . _ - / in it`,
  );
}

/** Leaves a file alone when it would not change, so that make does not build it again. */
export function writeIfChanged(path: string, text: string): void {
  if (!existsSync(path) || readFileSync(path, "utf8") !== text) writeFileSync(path, text);
}

export function dataModule(value: unknown): string {
  return `export default Object.freeze(${JSON.stringify(value, null, 1)}, true);\n`;
}

/** Writes an application that is the firmware's manifest and one board, and returns its manifest's path. */
export function writeApplication(
  folder: string,
  plan: Plan,
  additions: { modules?: object; [key: string]: unknown } = {},
): string {
  const manifest = {
    include: [checkPath(join(ROOT, "manifest.json"), "Switchyard installed at")],
    typescript: { compiler: `node ${checkPath(TSC, "TypeScript installed at")}` },
    ...additions,
    modules: { board: "./board", ...additions.modules },
  };
  checkPath(folder, "the build folder");
  try {
    mkdirSync(folder, { recursive: true });
    writeIfChanged(join(folder, "board.js"), dataModule(plan));
    writeIfChanged(join(folder, "manifest.json"), JSON.stringify(manifest, null, 2));
  } catch (error) {
    throw new InputError(`cannot write to ${folder}: ${causeOf(error)}`);
  }
  return join(folder, "manifest.json");
}

/** The half of the ESP32 build that needs no ESP-IDF: tsc, the XS compiler and the XS linker. */
export function linkCommands(manifest: string, out: string): { commands: string[][]; linked: string } {
  const folder = join(out, "tmp", TARGET, "release", basename(dirname(manifest)));
  const linked = join(folder, "mc.xs.c");
  // The makefile insists on these, though this half never uses them.
  const withoutIdf = [`IDF_PATH=${out}`, "IDF_VERSION=v6.0", "SDKCONFIG_H="];
  const make = ["make", "-f", join(folder, "makefile"), ...withoutIdf, linked];
  return { commands: [["mcconfig", "-p", TARGET, "-o", out, manifest], make], linked };
}

export interface BuildOptions {
  readonly linkOnly?: boolean;
  readonly out: string;
  readonly port?: string;
  readonly flash?: boolean;
}

/** Makes a release build, since a debug build would take UART 0 for the debugger. Returns the exit status. */
export function build(plan: Plan, { out, port, flash, linkOnly }: BuildOptions): number {
  const sdk = findSdk();
  if (!linkOnly && !existsSync(process.env.IDF_PATH ?? ""))
    throw new InputError(`IDF_PATH does not name an ESP-IDF. Install ESP-IDF v6.0. ${HOW_TO_INSTALL}`);
  if (sdk.version !== SDK_VERSION)
    console.error(
      `warning: this is Moddable SDK ${sdk.version}, and only ${SDK_VERSION} is supported; older ones glitch output pins at boot`,
    );
  const manifest = writeApplication(resolve(out, "switchyard"), plan);
  const env = port ? { ...sdk.env, UPLOAD_PORT: checkPath(port, "the serial port") } : sdk.env;
  const { commands, linked } = linkCommands(manifest, resolve(out));
  const whole = (flash ? ["build", "deploy"] : ["build"]).map((target) => [
    "mcconfig",
    "-m",
    "-p",
    TARGET,
    "-t",
    target,
    "-o",
    resolve(out),
    manifest,
  ]);
  for (const [program, ...args] of linkOnly ? commands : whole) {
    const { status, error } = spawnSync(program, args, { env, stdio: "inherit" });
    if (error) throw new InputError(`cannot run ${program}: ${causeOf(error)}`);
    if (status !== 0) return 1;
  }
  if (linkOnly) console.log(`${plan.name} is linked: ${linked}`);
  return 0;
}
