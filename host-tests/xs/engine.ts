import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { WORKER } from "./worker-path.js";

/**
 * An XS machine in a child process, spoken to in netstrings. The package's own client needs the whole
 * process locked down with SES, which the test runner does not survive.
 */
export class Engine {
  #child = spawn(WORKER, ["switchyard", "-s", "8192"], {
    stdio: ["ignore", "inherit", "inherit", "pipe", "pipe"],
  });
  #incoming = this.#messages();

  /** Starts one with a module's exports to be called. */
  static async load(url, plugins = []) {
    const engine = new Engine();
    const { outputFiles } = await build({
      entryPoints: [fileURLToPath(url)],
      bundle: true,
      write: false,
      globalName: "guest",
      target: "es2022",
      plugins,
    });
    // Calls go as commands, since each evaluation leaves a key behind.
    await engine.#request(`e"use strict";${outputFiles[0].text};
      globalThis.handleCommand = (message) => {
        const [name, ...values] = JSON.parse(new TextDecoder().decode(message));
        return new TextEncoder().encode(JSON.stringify(guest[name](...values) ?? null)).buffer;
      };`);
    return engine;
  }

  /** Arguments and the result go as JSON. */
  async call(name, ...values) {
    return JSON.parse(await this.#request(`?${JSON.stringify([name, ...values])}`));
  }

  /** What is live after a collection, by the sizes of the parts of a snapshot. */
  async memory() {
    const folder = mkdtempSync(join(tmpdir(), "switchyard-"));
    await this.#request(`w${join(folder, "snapshot")}`);
    const snapshot = readFileSync(join(folder, "snapshot"));
    rmSync(folder, { recursive: true });
    const sizes = {};
    for (let at = 8; at < snapshot.length; at += snapshot.readUInt32BE(at))
      sizes[snapshot.toString("latin1", at + 4, at + 8)] = snapshot.readUInt32BE(at) - 8;
    return { slots: sizes.HEAP / 32, chunks: sizes.BLOC, keys: sizes.KEYS / 8 };
  }

  close() {
    this.#child.kill();
  }

  async #request(text) {
    this.#child.stdio[3].write(`${Buffer.byteLength(text)}:${text},`);
    const { value, done } = await this.#incoming.next();
    if (done || value[0] !== ".") throw new Error(`XS: ${value?.slice(1) ?? "the engine stopped"}`);
    // Figures of the engine's own come first.
    return value.slice(value.indexOf("\x01") + 1);
  }

  async *#messages() {
    let buffer = Buffer.alloc(0);
    for await (const chunk of this.#child.stdio[4]) {
      buffer = Buffer.concat([buffer, chunk]);
      const start = buffer.indexOf(":") + 1;
      const end = start + Number(buffer.toString("latin1", 0, start - 1));
      if (!start || buffer.length <= end) continue;
      yield buffer.toString("utf8", start, end);
      buffer = buffer.subarray(end + 1);
    }
  }
}
