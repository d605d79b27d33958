import { spawnSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { findSdk } from "../../cli/sdk.js";
import { ROOT } from "../../cli/transpile.js";

export const OUT = join(ROOT, "build", "check");

/** Runs a program with the SDK's tools on the path, and returns all that it printed. */
export function run(program, ...args) {
  mkdirSync(OUT, { recursive: true });
  const env = { ...findSdk().env };
  env.PATH = `${join(ROOT, "node_modules", ".bin")}:${env.PATH}`;
  const { status, stdout, stderr, error } = spawnSync(program, args, {
    env,
    encoding: "utf8",
    maxBuffer: 2 ** 28,
  });
  if (status !== 0) throw new Error(`${program} failed: ${error?.message ?? (stdout + stderr).slice(-3000)}`);
  return stdout + stderr;
}
