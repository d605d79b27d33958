import { Topic } from "../events.js";
import { SSD1306Chip } from "../hardware/chips/ssd1306.js";
import type { ChipRefresher } from "../hardware/chip-refresher.js";
import type { Action } from "../plan.js";
import { AWAKE } from "../state.js";
import { stepInput, wrap } from "../routing/step-input.js";
import { resetUnit } from "../reset-unit.js";
import { ERASE_ALL } from "../settings/store.js";
import type { Unit } from "../unit.js";
import { change, recall, save, setLock, toggleMute, toggleStandby, type Operation } from "./operations.js";
import { Display } from "./display.js";
import { GestureReader, type GestureTarget } from "./gestures.js";
import { Inputs } from "./inputs.js";
import { Leds } from "./leds.js";
import { mainPage, type Page } from "./menu.js";
import { brief, composeRow, type View } from "./screen.js";

const MESSAGE_MS = 3000;
const MENU_MS = 15_000;
const HOUSEKEEPING_MS = 20;

/** The front panel: turns presses and turns into requests, and shows the switcher's state. */
export class Panel implements GestureTarget, View {
  page: Page | undefined;
  cursor = 0;
  message = "";
  readonly #unit: Unit;
  readonly #display: Display | undefined;
  readonly #leds: Leds;
  readonly #startedAt: number;
  #touchedAt = 0;
  /** An input that the knob reached but could not route, so that the next detent goes on past it. */
  #passedInput = 0;

  constructor(unit: Unit, refresher: ChipRefresher) {
    const { plan, hardware, events, scheduler } = unit;
    this.#unit = unit;
    this.#startedAt = scheduler.now();
    const chip = hardware.chips.find((each) => each instanceof SSD1306Chip);
    this.#display = chip && new Display(unit, chip, (row) => composeRow(unit, this, row));
    const inputs = new Inputs(unit, refresher, (detents) => this.#turn(detents));
    const act = (action: Action | undefined): (() => void) | undefined => action && (() => this.#act(action));
    hardware.pins.hold(true);
    const push = plan.knob?.push;
    if (push) inputs.add(push, new GestureReader(this, { press: () => this.#push(), master: true }));
    for (const { pin, press, hold } of plan.buttons)
      inputs.add(pin, new GestureReader(this, { press: act(press), hold: act(hold), master: !push }));
    this.#leds = new Leds(unit);
    hardware.pins.hold(false);
    events.listen((event) => {
      if (event.topic === undefined || event.topic === Topic.Fault) this.#passedInput = 0;
      else if (event.topic === Topic.Reset) unit.selectedOutput = 1;
      if (event.topic === Topic.Reset || event.topic === Topic.Lock) this.page = undefined;
      if (event.topic === undefined || event.topic === Topic.Fault) this.#display?.brighten();
      this.#redraw();
    });
    scheduler.every(HOUSEKEEPING_MS, () => this.#keepHouse());
  }

  get locked(): boolean {
    return this.#unit.settings.get("lock") !== "off";
  }

  /** Milliseconds since the panel began to listen. */
  now(): number {
    return this.#unit.scheduler.now() - this.#startedAt;
  }

  say(message: string): void {
    this.#touchedAt = this.now();
    this.#display?.brighten();
    if (message && message === this.message) return;
    this.message = message;
    this.#redraw();
  }

  unlock(): void {
    this.#do(setLock(this.#unit, false), "Unlocked");
  }

  factoryReset(): void {
    this.#do(
      (done) => this.#unit.scheduler.run(resetUnit(this.#unit, ERASE_ALL, "panel"), done),
      "Factory settings",
    );
  }

  #do(operation: Operation, success = ""): void {
    operation((outcome) => this.say(outcome?.refused ? brief(outcome) : success));
  }

  /** Says so when the lock forbids it. The menu lock leaves routes, mutes and recalls free. */
  #isBarred(advanced: boolean): boolean {
    const lock = this.#unit.settings.get("lock");
    const barred = lock === "on" || (lock === "menu" && advanced);
    if (barred) this.say(this.#unit.plan.knob?.push ? "Locked: hold the knob" : "Locked: hold a button");
    return barred;
  }

  #act({ type, value }: Action): void {
    const unit = this.#unit;
    if (type === "lock") return this.#do(setLock(unit, !this.locked));
    if (this.#isBarred(type === "save")) return;
    this.page = undefined;
    if (type === "input") this.#route(value);
    else if (type === "next") this.#step(1);
    else if (type === "mute") this.#do(toggleMute(unit));
    else if (type === "standby") this.#do(toggleStandby(unit));
    else if (type === "preset") this.#do(recall(unit, value), unit.settings.get("preset", value));
    else if (type === "save") this.#do(save(unit, value), `Saved preset ${value}`);
    else if (type === "seek") this.#do((done) => unit.signals.seek(unit.selectedOutput, 1, "panel", done));
    else {
      unit.selectedOutput = value;
      this.#passedInput = 0;
      this.say("");
    }
  }

  /** Whoever asks for an input wants a picture, so this wakes the unit too. */
  #route(input: number): void {
    this.#do(change(this.#unit, { ties: [{ input, output: this.#unit.selectedOutput }], standby: AWAKE }));
  }

  #step(steps: number): void {
    const { plan, switcher, selectedOutput } = this.#unit;
    const input = stepInput(
      plan.outputs[selectedOutput - 1].inputs,
      this.#passedInput || switcher.state.routes[selectedOutput],
      steps,
    );
    // Any change that is made clears this again.
    this.#passedInput = input;
    this.#route(input);
  }

  #turn(detents: number): void {
    if (this.#isBarred(false)) return;
    if (!this.page) return this.#step(detents);
    this.cursor = wrap(this.cursor, detents, this.page.count + 1);
    this.say("");
  }

  #push(): void {
    // A menu that cannot be seen would only take the knob away.
    if (this.#isBarred(true) || !this.#display?.isThere) return;
    const { page, cursor } = this;
    const next = !page ? mainPage(this.#unit) : cursor < page.count ? page.choose(cursor) : undefined;
    this.page = typeof next === "object" ? next : undefined;
    this.cursor = this.page?.first ?? 0;
    this.#passedInput = 0;
    if (typeof next === "function") this.#do(next);
    else this.say("");
  }

  #redraw(): void {
    this.#display?.invalidate();
    this.#leds.stale = true;
  }

  #keepHouse(): void {
    this.#leds.update();
    if (!this.message && !this.page) return;
    const idle = this.now() - this.#touchedAt;
    if (idle < (this.message ? MESSAGE_MS : MENU_MS)) return;
    if (!this.message) this.page = undefined;
    this.message = "";
    this.#redraw();
  }
}
