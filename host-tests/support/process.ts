import { spawn, spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const CLI = join(ROOT, "cli", "switchyard.js");
const PATIENCE_MS = 60_000;

export function scratchFolder(t) {
  const folder = mkdtempSync(join(tmpdir(), "switchyard-"));
  t.after(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

export function switchyard(args, options = {}) {
  return spawnSync(process.execPath, [CLI, ...args], { encoding: "utf8", timeout: PATIENCE_MS, ...options });
}

/** Collects a stream's text. `until` waits for a pattern, and gives up what came before it. */
export function reader(stream) {
  let text = "";
  let check = () => {};
  stream.on("data", (data) => {
    text += data.toString("latin1");
    check();
  });
  return {
    until: (pattern) =>
      new Promise((resolve, reject) => {
        const timer = setTimeout(
          () => reject(new Error(`${pattern} never came, only ${JSON.stringify(text)}`)),
          PATIENCE_MS,
        );
        check = () => {
          const match = pattern.exec(text);
          if (!match) return;
          text = text.slice(match.index + match[0].length);
          check = () => {};
          clearTimeout(timer);
          resolve(match);
        };
        check();
      }),
  };
}

/** Starts a program that is ended with the test. */
export function launch(t, program, args, options = {}) {
  const child = spawn(program, args, { stdio: ["pipe", "pipe", "inherit"], ...options });
  t.after(() => child.kill());
  return { child, ...reader(child.stdout) };
}

export function launchSimulator(t, ...args) {
  return launch(t, process.execPath, [CLI, "sim", ...args]);
}
