import { writeSync } from "node:fs";
import { start } from "../app/start.js";
import type { Board } from "../planner/board.js";
import { InputError, readText, unicodeEscape } from "../planner/files.js";
import type { LoadedBoard } from "../planner/load.js";
import { Flash } from "../simulator/esp32/flash.js";
import type { SimEvent } from "../simulator/esp32/world.js";
import { bridgeToLoopback } from "../simulator/network/loopback.js";
import { MAX_SCRIPT_BYTES, parseScript } from "../simulator/script/parse.js";
import { runScript } from "../simulator/script/steps.js";
import { Simulation } from "../simulator/simulation.js";
import { readFlash, writeFlash } from "./flash-file.js";
import { LOOPBACK } from "../simulator/listen.js";
import { Live } from "../simulator/live.js";
import { serveTcp } from "./tcp.js";
import { Terminal } from "./terminal.js";

export interface SimOptions {
  readonly script?: string;
  readonly flash?: string;
  readonly uptime?: number;
  readonly tcp?: number;
  readonly web?: number;
  readonly lan?: number;
}

const OUTPUT_CHUNK = 64 * 1024;
const STDOUT = 1;

/** A script never yields to the event loop, so it waits for its reader here and does not pile up output. */
function writeOut(text: string): void {
  const bytes = Buffer.from(text);
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(STDOUT, bytes, written);
    } catch (error) {
      const { code } = error as NodeJS.ErrnoException;
      if (code === "EPIPE") process.exit(0);
      if (code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

/** Escapes what JSON leaves raw but a terminal or a line splitter would act on. */
function jsonLine(event: SimEvent): string {
  return `${JSON.stringify(event).replace(/[^ -~]/g, unicodeEscape)}\n`;
}

function lanNote({ network }: Board, base: number): string {
  const commands =
    network === "wifi" ? "wifi <name> <password> (any will do) and password <text>" : "password <text>";
  return `network: the unit's port N is ${LOOPBACK}:(${base} + N); after ${commands}, its page is http://${LOOPBACK}:${base + 80}/`;
}

/** Resolves to the exit status. */
export async function simulate({ board, plan }: LoadedBoard, options: SimOptions): Promise<number> {
  const { script, flash: flashPath, uptime } = options;
  if (options.lan !== undefined && !board.network)
    throw new InputError(`--lan needs a board with a network, such as studio-wifi; ${board.name} has none`);
  const steps =
    script === undefined ? undefined : parseScript(readText(script, MAX_SCRIPT_BYTES), board, script);
  const flash = flashPath === undefined ? new Flash() : readFlash(flashPath);
  const saveFlash = (): void => (flashPath === undefined ? undefined : writeFlash(flashPath, flash));
  saveFlash();
  let status = 0;
  let unsaved = false;
  const create = (onEvent: (event: SimEvent) => void): Simulation =>
    new Simulation({
      board,
      flash,
      uptime,
      boot: (platform) => start(plan, platform),
      onEvent(event) {
        if (event.type === "violation" || event.type === "crash") status = 1;
        unsaved ||= event.type === "flash";
        onEvent(event);
      },
    });

  if (steps) {
    let output = "";
    const simulation = create((event) => {
      output += jsonLine(event);
      if (output.length < OUTPUT_CHUNK) return;
      writeOut(output);
      output = "";
    });
    runScript(simulation, steps);
    saveFlash();
    writeOut(output);
    return status;
  }

  const live = new Live(create);
  const notes: string[] = [];
  if (options.tcp !== undefined) notes.push(`control port: ${LOOPBACK}:${await serveTcp(live, options.tcp)}`);
  if (options.web !== undefined) {
    const { serveWeb } = await import("../simulator/web/server.js");
    notes.push(`front panel: http://${LOOPBACK}:${await serveWeb(live, options.web)}/`);
  }
  if (options.lan !== undefined) notes.push(lanNote(board, options.lan));
  return new Promise((resolve) => {
    const quit = (): void => {
      live.stop();
      // Quitting is not a power cut: what the firmware was about to save is saved.
      live.simulation.run(1000);
      saveFlash();
      process.stdout.write("\r\n", () => resolve(status));
    };
    const terminal = new Terminal(live, quit, !notes.length);
    const { lan } = live.simulation;
    if (lan && options.lan !== undefined)
      bridgeToLoopback(lan, options.lan, (warning) => terminal.note(warning));
    if (process.stdin.isTTY)
      notes.unshift("simulator: Ctrl-D quits; lines such as @signal 2 on or @turn 1 act on the board");
    for (const note of notes) terminal.note(note);
    process.once("SIGINT", quit).once("SIGTERM", quit);
    process.stdout.once("error", () => resolve(status));
    live.onTick(() => {
      if (unsaved) saveFlash();
      unsaved = false;
    });
    live.start();
  });
}
