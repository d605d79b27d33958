import { hex } from "../../app/text.js";
import type { Live } from "../live.js";
import type { Connector } from "../../planner/board.js";
import { NJM2256Model } from "../chips/njm2256.js";
import { SCREEN_WIDTH, type OledModel } from "../chips/oled.js";
import type { SimEvent } from "../esp32/world.js";
import type { Simulation } from "../simulation.js";
import type { BusRow, ToPage } from "./messages.js";

const CONSOLE_BYTES_KEPT = 8192;
const MOST_BYTES_SHOWN = 6;

function described({ name, kind, forms }: Connector): { name: string; kind: string } {
  return { name, kind: forms.map((form) => form.kind).join(" or ") || kind };
}

/** Turns what happens on the simulated board into messages for its pages. It reads the chip models, never the firmware. */
export class Observer {
  readonly #simulation: Simulation;
  #history = "";
  #console = "";
  #rows: BusRow[] = [];
  /** A transfer is described once the chip has taken it. */
  #transfer: Extract<SimEvent, { type: "i2c" }> | undefined;
  readonly #descriptions = new Map<string, string>();
  #sentSnapshot = "";
  #sentScreen: { model?: OledModel; revision?: number } = {};

  constructor(live: Live) {
    this.#simulation = live.simulation;
    live.listen((event) => {
      this.#describeTransfer(event.type === "picture" || event.type === "sound");
      if (event.type === "i2c") this.#transfer = event;
      else if (event.type === "serial" && event.port === "console") this.#console += event.text;
      else if (event.type === "violation" || event.type === "crash")
        this.#rows.push({ text: `${event.type}: ${event.message}`, routine: false });
    });
  }

  /** All that a page which has just opened needs. */
  everything(): ToPage[] {
    const { name, inputs, outputs, buttons, leds, knob, remote } = this.#simulation.board;
    const layout: ToPage = {
      type: "layout",
      name,
      inputs: inputs.map(described),
      outputs: outputs.map(described),
      buttons: buttons.map(({ id }) => id),
      leds: leds.map(({ id }) => id),
      knob: !!knob,
      remote: !!remote,
      display: !!this.#display(),
    };
    return [layout, this.#snapshot(), ...this.#screen(), { type: "console", bytes: this.#history }];
  }

  /** What has changed since the last call. */
  news(): ToPage[] {
    this.#describeTransfer(false);
    const news: ToPage[] = [];
    const snapshot = this.#snapshot();
    if (JSON.stringify(snapshot) !== this.#sentSnapshot) news.push(snapshot);
    this.#sentSnapshot = JSON.stringify(snapshot);
    const model = this.#display();
    if (model !== this.#sentScreen.model || model?.revision !== this.#sentScreen.revision)
      news.push(...this.#screen());
    this.#sentScreen = { model, revision: model?.revision };
    if (this.#console) news.push({ type: "console", bytes: this.#console });
    if (this.#rows.length) news.push({ type: "bus", rows: this.#rows });
    this.#history = (this.#history + this.#console).slice(-CONSOLE_BYTES_KEPT);
    this.#console = "";
    this.#rows = [];
    return news;
  }

  #display(): OledModel | undefined {
    return this.#simulation.rig.display;
  }

  #screen(): ToPage[] {
    const model = this.#display();
    if (!model) return [];
    let pixels = "";
    for (let y = 0; y < model.height; y++)
      for (let x = 0; x < SCREEN_WIDTH; x++) pixels += model.isLit(x, y) ? "1" : "0";
    return [{ type: "screen", pixels, contrast: model.contrast }];
  }

  #snapshot(): ToPage {
    const { board, rig, surroundings } = this.#simulation;
    return {
      type: "snapshot",
      monitors: board.outputs.map((output) => {
        const model = rig.models.get(output.overlay ?? "");
        const shown = rig.paths.shown(output);
        return {
          input: shown?.input ?? null,
          kind: output.forms.length > 1 ? shown?.kind : undefined,
          sound: output.audio && (rig.paths.heard(output) ?? null),
          overlay: model instanceof NJM2256Model ? model.overlay : undefined,
        };
      }),
      sources: board.inputs.map((_, index) => surroundings.sources.has(index + 1)),
      leds: board.leds.map(({ at, activeLow }) => (rig.net(at).level === 1) !== activeLow),
      lines: rig.lines(),
    };
  }

  #describeTransfer(movedOutput: boolean): void {
    if (!this.#transfer) return;
    const { t, bus, address, write, read, ack } = this.#transfer;
    this.#transfer = undefined;
    const { board, rig } = this.#simulation;
    const chip = board.chips.find(({ i2c }) => i2c?.bus === bus && i2c.address === address);
    const meaning = (ack ? rig.models.get(chip?.id ?? "")?.describe() : "no answer") ?? "";
    const scanned = Object.values(chip?.lines ?? {}).map((line) => line?.detector?.follows);
    const settled = meaning
      .split(" ")
      .filter((word) => !scanned.includes(word.split("=")[0]))
      .join();
    const routine =
      !chip ||
      (!movedOutput && ((ack && chip.display !== undefined) || settled === this.#descriptions.get(chip.id)));
    if (chip) this.#descriptions.set(chip.id, settled);
    const bytes = write ?? read ?? [];
    const data =
      bytes.slice(0, MOST_BYTES_SHOWN).map(hex).join(" ") +
      (bytes.length > MOST_BYTES_SHOWN ? ` +${bytes.length - MOST_BYTES_SHOWN}` : "");
    this.#rows.push({
      text: `${(t / 1000).toFixed(3)} bus ${bus} ${hex(address)} ${chip?.id ?? "?"} ${write ? "W" : "R"} ${data}  ${meaning}`,
      routine,
    });
  }
}
