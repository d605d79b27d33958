import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { delimiter, join } from "node:path";
import { causeOf, InputError } from "../planner/files.js";

export const SDK_VERSION = "8.2.3";
/** Earlier releases of v6.0 can hang when they reset a faulted I2C controller. */
const IDF_VERSION = "v6.0.2";

const MOST_OUTPUT_BYTES = 2 ** 28;
const OUTPUT_SHOWN_ON_FAILURE = 4000;

const HOW_TO_INSTALL = `One way is xs-dev: npm install -g xs-dev, then xs-dev setup --release ${SDK_VERSION}, then xs-dev setup --device esp32.`;

export interface Sdk {
  readonly path: string;
  readonly version: string;
  /** With the SDK's tools on the path. */
  readonly env: NodeJS.ProcessEnv;
}

/** A tool ran and failed. The end of its output, if that was not shown, says why. */
export class ToolError extends Error {
  constructor(message: string, output: string) {
    super(output.slice(-OUTPUT_SHOWN_ON_FAILURE) + message);
  }
}

/** The SDK that the user has installed. */
export function findSdk(): Sdk {
  const path = process.env.MODDABLE;
  if (!path || !existsSync(join(path, "tools", "VERSION"))) {
    const cause = path ? `MODDABLE is ${path}, which is not a Moddable SDK` : "MODDABLE is not set";
    throw new InputError(
      `${cause}. Install the Moddable SDK ${SDK_VERSION} and ESP-IDF ${IDF_VERSION}. ${HOW_TO_INSTALL}`,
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

/** Insists on an ESP-IDF, and returns a warning if it is older than it should be. */
export function checkIdf(): string | undefined {
  const path = process.env.IDF_PATH ?? "";
  if (!existsSync(path))
    throw new InputError(
      `IDF_PATH does not name an ESP-IDF. Install ESP-IDF ${IDF_VERSION}, and run its export.sh. ${HOW_TO_INSTALL}`,
    );
  const file = join(path, "tools", "cmake", "version.cmake");
  const text = existsSync(file) ? readFileSync(file, "utf8") : "";
  const version = [...text.matchAll(/IDF_VERSION_(?:MAJOR|MINOR|PATCH) (\d+)/g)].map(([, n]) => n).join(".");
  if (!/^6\.0\.[01]$/.test(version)) return undefined;
  return `warning: ESP-IDF v${version} can hang after a fault on an I2C bus; install ${IDF_VERSION}`;
}

/** The SDK puts paths into makefiles and shell commands without quoting them. */
export function checkPath(path: string, what: string): string {
  if (/^[\w@%+=,./-]+$/.test(path)) return path;
  throw new InputError(
    `the SDK cannot build with ${what} ${JSON.stringify(path)}; use only ASCII letters, digits and . _ - / in it`,
  );
}

/** Runs a tool of the SDK or the IDF. Its output shows the progress; a quiet one's is only returned. */
export function runTool({ env }: Sdk, [program, ...args]: readonly string[], quiet = false): string {
  const { status, error, stdout, stderr } = spawnSync(program, args, {
    env,
    stdio: quiet ? "pipe" : "inherit",
    encoding: "utf8",
    maxBuffer: MOST_OUTPUT_BYTES,
  });
  if (error) throw new InputError(`cannot run ${program}: ${causeOf(error)}`);
  const output = quiet ? stdout + stderr : "";
  if (status !== 0) throw new ToolError(`${program} failed`, output);
  return output;
}
