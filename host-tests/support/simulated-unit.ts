import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { start } from "../../app/start.js";
import { checkBoard } from "../../planner/check.js";
import { loadBoard } from "../../planner/load.js";
import { parseScript } from "../../simulator/script/parse.js";
import { perform } from "../../simulator/script/steps.js";
import { Simulation } from "../../simulator/simulation.js";
import { readScreen } from "./screen.js";

/** A board unlike any of the reference boards: ganged across chips, NJW1320s in series, one port, no display. */
export const LAB = fileURLToPath(new URL("../fixtures/lab.json", import.meta.url));

const loaded = new Map();

export function boardJson(name) {
  return JSON.parse(readFileSync(new URL(`../../boards/${name}/board.json`, import.meta.url), "utf8"));
}

/** A reference board's JSON, after `edit` has been at it. */
export function variant(name, edit) {
  const json = boardJson(name);
  edit(json);
  return json;
}

/** A board by its name or path, or as JSON. */
export function resolveBoard(board) {
  if (typeof board === "string") return loaded.get(board) ?? loaded.set(board, loadBoard(board)).get(board);
  const checked = checkBoard(JSON.stringify(board));
  assert.ok(checked.plan, JSON.stringify(checked.findings));
  return checked;
}

/** The events of some script lines. */
class Run {
  constructor(events, startedAt) {
    this.events = events;
    this.startedAt = startedAt;
  }

  of(type) {
    return this.events.filter((event) => event.type === type);
  }

  serial(port) {
    return this.of("serial")
      .flatMap((event) => (event.port === port ? event.text : []))
      .join("");
  }

  get control() {
    return this.serial("control");
  }

  /** The console's lines, without echoes and prompts. */
  get lines() {
    const lines = Buffer.from(this.serial("console"), "latin1").toString().split("\r\n");
    return lines.flatMap((line, index) =>
      line.includes("\r") ? line.split("\r").at(-1) : !index || line.startsWith("> ") ? [] : line,
    );
  }

  get text() {
    return this.lines.join("\n");
  }

  writes(address, bus = 0) {
    return this.of("i2c").flatMap((event) =>
      event.address === address && event.bus === bus && event.write ? [event.write] : [],
    );
  }

  /** Each input that an output went to, in order. */
  shown(output, type = "picture") {
    return this.of(type)
      .map(({ outputs }) => outputs[output])
      .filter((input, index, all) => !index || input !== all[index - 1]);
  }

  heard(output) {
    return this.shown(output, "sound");
  }

  /** Each level that an AUX line or a follower went to, in order. */
  levels(name) {
    return this.of("line").flatMap((event) => (event.name === name ? event.level : []));
  }

  /** Milliseconds from the start until the output went to this input for good. */
  timeTo(output, input) {
    const pictures = this.of("picture");
    const settled = pictures[pictures.findLastIndex(({ outputs }) => outputs[output] !== input) + 1];
    return settled ? settled.t - this.startedAt : Infinity;
  }
}

/** A simulated unit, one second after power-on. Any crash or violation fails the test. */
export class Unit {
  #events = [];

  constructor(board, { flash, uptime, before, onEvent } = {}) {
    Object.assign(this, resolveBoard(board));
    this.simulation = new Simulation({
      board: this.board,
      flash,
      uptime,
      boot: (platform) => start(this.plan, platform),
      onEvent: (event) => {
        this.#events.push(event);
        onEvent?.(event);
      },
    });
    before?.(this.simulation);
    this.boot = this.#collect(() => this.simulation.run(1000));
  }

  get picture() {
    return Object.values(this.simulation.rig.picture());
  }

  get screen() {
    const { display } = this.simulation.rig;
    return readScreen((x, y) => display.isLit(x, y)).slice(0, display.height / 8);
  }

  get sound() {
    return Object.values(this.simulation.rig.sound());
  }

  /** The level of each AUX line and each line that follows an output, by name. */
  get levels() {
    return this.simulation.rig.lines();
  }

  get flash() {
    return this.simulation.flash;
  }

  model(id) {
    return this.simulation.rig.models.get(id);
  }

  run(...lines) {
    return this.#collect(() =>
      parseScript(lines.join("\n"), this.board).forEach((step) => perform(this.simulation, step)),
    );
  }

  send(bytes, port = "control") {
    return this.run(`@send ${port} ${JSON.stringify(bytes)}`);
  }

  /** The rows of a command's reply in JSON mode. */
  ask(command) {
    const replies = this.run("json on", command, "@wait 300", "json off").serial("console").split("\r\n");
    const reply = replies.filter((line) =>
      line.startsWith(`{"type":"reply","command":"${command.split(" ")[0]}"`),
    )[0];
    return JSON.parse(Buffer.from(reply, "latin1").toString()).rows;
  }

  /** Resets the display, and runs until `ms` into the drawing of a whole new frame. */
  duringRedraw(ms) {
    const { id, i2c } = this.board.chips.find(({ display }) => display);
    this.run("@wait 100", `@fault ${id} reset`);
    const sees = (isWanted) => this.run("@wait 1").writes(i2c.address, i2c.bus).some(isWanted);
    // The set-up starts with the charge pump, and a strip with a control byte for one command.
    while (!sees((bytes) => bytes[0] === 0 && [0x8d, 0xad].includes(bytes[1])));
    while (!sees((bytes) => bytes[0] === 0x80));
    this.run(`@wait ${ms}`);
  }

  #collect(action) {
    const startedAt = this.simulation.world.now / 1000;
    action();
    const run = new Run(this.#events.splice(0), startedAt);
    assert.deepEqual([...run.of("crash"), ...run.of("violation")], []);
    assert.doesNotMatch(run.serial("console"), /internal error;/);
    return run;
  }
}

/** A reference board that never rewrites its chips, so that every byte on the bus is a command's. */
export function quietUnit(name, options) {
  return new Unit(
    variant(name, (json) => (json.refreshMs = 0)),
    options,
  );
}

/** Settings for fast-check: seeded and quick, or as FUZZ_RUNS and FUZZ_SEED say. */
export function fuzzing(runs) {
  return { seed: Number(process.env.FUZZ_SEED ?? 419), numRuns: Number(process.env.FUZZ_RUNS ?? runs) };
}
