import { mkdirSync } from "node:fs";
import { delimiter, join } from "node:path";
import { findSdk, runTool } from "../../cli/sdk.js";
import { ROOT } from "../../cli/transpile.js";

export const OUT = join(ROOT, "build", "check");

/** Runs a program with the SDK's tools and our tsc on the path, and returns all that it printed. */
export function run(...command) {
  mkdirSync(OUT, { recursive: true });
  const sdk = findSdk();
  const PATH = join(ROOT, "node_modules", ".bin") + delimiter + sdk.env.PATH;
  return runTool({ ...sdk, env: { ...sdk.env, PATH } }, command, true);
}
