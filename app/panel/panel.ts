import type { Deadline } from "../deadline.js";
import { Topic, type Applied, type Notice } from "../events.js";
import type { DisplayChip } from "../hardware/display-chip.js";
import type { Action, PinPlan } from "../panel-plan.js";
import { resetUnit } from "../reset-unit.js";
import { wrap } from "../routing/step-input.js";
import type { Outcome } from "../routing/switcher.js";
import { ERASE_ALL } from "../settings/store.js";
import { AWAKE } from "../state.js";
import type { Unit } from "../unit.js";
import { Actions } from "./actions.js";
import { Button } from "./button.js";
import { Display } from "./display.js";
import { GestureReader, type Gestures, type GestureTarget, type Intent } from "./gestures.js";
import { Knob } from "./knob.js";
import { Leds } from "./leds.js";
import { mainPage } from "./menu.js";
import type { Page } from "./page.js";
import { lessonMessage } from "./remote/learn-page.js";
import { Receiver } from "./remote/receiver.js";
import { brief, composeRow, type View } from "./screen.js";

const MESSAGE_MS = 3000;
const MENU_MS = 15_000;
/** News of a reset must outlast a walk back from the power switch. */
const RESET_MESSAGE_MS = 30_000;
/** A press that is seen this soon after boot began before it. */
const STARTING_MS = 300;

/** The front panel: turns presses and turns into actions, and shows the switcher's state. */
export class Panel implements GestureTarget, View {
  page: Page | undefined;
  cursor = 0;
  message = "";
  readonly #unit: Unit;
  readonly #actions: Actions;
  readonly #display: Display | undefined;
  readonly #leds: Leds | undefined;
  readonly #startedAt: number;
  /** Pending while someone is at the panel, which keeps the display on in standby. */
  readonly #attention: Deadline;

  constructor(unit: Unit) {
    const { plan, platform, hardware, events, scheduler } = unit;
    const { knob, buttons, leds, display, remote } = plan;
    this.#unit = unit;
    this.#startedAt = scheduler.now();
    this.#actions = new Actions(unit, (outcome, success) => this.#report(outcome, success));
    this.#attention = scheduler.deadline(() => this.#timeOut());
    if (display) {
      const chip = hardware.chips[display.chip] as DisplayChip;
      this.#display = new Display(unit, chip, (row, rows) => composeRow(unit, this, row, rows));
    }
    if (leds.length) this.#leds = new Leds(unit, this.#actions);
    if (knob) new Knob(platform, scheduler, knob, (detents) => this.#turn(detents));
    if (knob?.push) this.#addButton(knob.push, true, { press: "menu", resets: knob.resets }, true);
    for (const button of buttons) this.#addButton(button.pin, !button.activeHigh, button, !knob?.push);
    if (remote) new Receiver(unit, remote.pin, (action) => this.act(action));
    events.listen((event) => this.#hear(event));
    this.#redraw();
  }

  get locked(): boolean {
    return this.#unit.settings.get("lock") !== "off";
  }

  get starting(): "power-on" | "restart" | undefined {
    if (this.#unit.scheduler.now() - this.#startedAt >= STARTING_MS) return undefined;
    return this.#unit.restarts.fault ? "restart" : "power-on";
  }

  makeWay(): void {
    this.#display?.pause();
  }

  act(intent: Intent): void {
    if (intent === "menu") return this.#push();
    if (intent.type !== "lock" && this.#isBarred(intent.type === "save")) return;
    this.page = undefined;
    this.#perform(intent);
  }

  say(message: string, forMs = message || !this.page ? MESSAGE_MS : MENU_MS): void {
    this.message = message;
    this.#attention.after(forMs);
    this.#display?.brighten();
    this.#redraw();
  }

  unlock(): void {
    this.#report(this.#unit.settings.set("lock", 0, "off", "panel"), "Unlocked");
  }

  factoryReset(): void {
    const refusal = resetUnit(this.#unit, ERASE_ALL, "panel");
    if (refusal) this.#report(refusal);
  }

  #addButton(pin: PinPlan, activeLow: boolean, gestures: Gestures, unlocks: boolean): void {
    const { scheduler, hardware } = this.#unit;
    new Button(
      scheduler,
      hardware.pins,
      pin,
      activeLow,
      new GestureReader(scheduler, this, gestures, unlocks),
    );
  }

  /** The action goes first, since someone is waiting for its picture. */
  #perform(action: Action): void {
    const wasAwake = this.#unit.switcher.state.standby === AWAKE;
    this.message = "";
    this.#actions.perform(action);
    if (!this.message && (this.#unit.switcher.state.standby === AWAKE || !wasAwake)) this.say("");
  }

  #report(outcome: Outcome | undefined, success = ""): void {
    const message = outcome?.refused ? brief(outcome) : success;
    if (message) this.say(message);
  }

  /** Says so when the lock forbids it. The menu lock leaves routes, mutes and recalls free. */
  #isBarred(advanced: boolean): boolean {
    const { plan, settings } = this.#unit;
    const lock = settings.get("lock");
    const barred = lock === "on" || (lock === "menu" && advanced);
    if (barred)
      this.say(
        plan.knob?.push ? "Locked: hold the knob" : plan.buttons.length ? "Locked: hold a button" : "Locked",
      );
    return barred;
  }

  #turn(clockwise: number): void {
    if (this.#isBarred(false)) return;
    const detents = this.#unit.settings.get("knob") === "reversed" ? -clockwise : clockwise;
    this.message = "";
    if (this.page) this.cursor = wrap(this.cursor, detents, this.page.count + 1);
    else this.#actions.step(detents);
    if (!this.message) this.say("");
  }

  #push(): void {
    // A menu that cannot be seen would only take the knob away.
    if (this.#isBarred(true) || !this.#display?.isThere) return;
    this.#unit.remoteKeys?.cancel();
    const { page, cursor } = this;
    const choice = !page ? mainPage(this.#unit) : cursor < page.count ? page.choose(cursor) : undefined;
    this.page = choice && "title" in choice ? choice : undefined;
    this.cursor = this.page?.first ?? 0;
    if (choice && "type" in choice) return this.#perform(choice);
    this.say("");
    if (typeof choice === "function") this.#report(choice());
  }

  #hear(event: Applied | Notice): void {
    const { topic } = event;
    const { remoteKeys, switcher } = this.#unit;
    this.#actions.hear(event);
    if (topic === undefined || topic === Topic.Fault) this.#display?.brighten();
    if (topic === undefined) {
      if (event.standby && switcher.state.standby !== AWAKE) this.#leave();
    } else if (topic === Topic.Lock) this.page = undefined;
    else if (topic === Topic.Identify) this.say("This unit");
    else if (topic === Topic.Learnt && remoteKeys?.lesson) this.say(lessonMessage(remoteKeys.lesson));
    else if (topic === Topic.Reset) {
      this.page = undefined;
      this.say("Factory settings", RESET_MESSAGE_MS);
    }
    this.#redraw();
  }

  #timeOut(): void {
    if (this.message && this.page) this.#attention.after(MENU_MS - MESSAGE_MS);
    else this.page = undefined;
    this.message = "";
    this.#redraw();
  }

  #leave(): void {
    this.#attention.cancel();
    this.page = undefined;
    this.message = "";
  }

  #redraw(): void {
    this.#display?.invalidate(this.#unit.switcher.state.standby !== AWAKE && !this.#attention.pending);
    this.#leds?.invalidate();
  }
}
