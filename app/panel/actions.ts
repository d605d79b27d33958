import { Topic, type Applied, type Notice } from "../events.js";
import type { Action } from "../panel-plan.js";
import type { Change } from "../routing/change.js";
import { stepInput } from "../routing/step-input.js";
import type { Outcome } from "../routing/switcher.js";
import { AWAKE, STANDBY } from "../state.js";
import type { Unit } from "../unit.js";

/** Hears how an action went, and what to say if it was not refused. */
export type Report = (outcome: Outcome | undefined, success?: string) => void;

/** What buttons, the knob, the menu and a remote's keys can do. */
export class Actions {
  readonly #unit: Unit;
  readonly #report: Report;
  /** An input that a step reached but could not route, so that the next step goes on past it. */
  #passedInput = 0;
  /** The preset that was last recalled or tried, and whether the routing is still as it left it. */
  #preset = 0;
  #presetStands = false;
  /** By output: the auto mode that its button last turned off. */
  #autoModes: string[] | undefined;

  constructor(unit: Unit, report: Report) {
    this.#unit = unit;
    this.#report = report;
  }

  hear(event: Applied | Notice): void {
    if (event.topic === undefined) {
      this.#passedInput = 0;
      if (event.preset) this.#preset = event.preset;
      if (event.preset || event.moved.length || event.sounds.length) this.#presetStands = !!event.preset;
    } else if (event.topic === Topic.Fault) this.#passedInput = 0;
    else if (event.topic === Topic.Reset) {
      this.#unit.selectedOutput = 1;
      this.#presetStands = false;
    }
  }

  perform({ type, value, output = this.#unit.selectedOutput }: Action): void {
    const { switcher, settings, presets, signals } = this.#unit;
    const { mutes, standby } = switcher.state;
    switch (type) {
      case "input":
      case "route":
        return this.#route(value, output);
      case "output":
        this.#unit.selectedOutput = value;
        this.#passedInput = 0;
        return;
      case "next":
      case "previous":
        return this.step(type === "next" ? 1 : -1);
      case "seek":
        return signals.seek(output, 1, "panel", this.#report);
      case "auto":
        return this.#toggleAuto(output);
      case "mute":
        return this.#apply({ mutes: [{ output, muted: !mutes[output] }] });
      case "audio-mute":
        return this.#apply({ mutes: [{ output, muted: !this.#isSilenced(output), level: "audio" }] });
      case "standby":
        return this.#apply({ standby: standby === AWAKE ? STANDBY : AWAKE });
      case "preset":
        return this.#recall(value);
      case "next-preset":
      case "previous-preset":
        if (!presets.list().length) return this.#report(undefined, "No presets saved");
        return this.#recall(stepInput(presets.list(), this.#preset, type === "next-preset" ? 1 : -1));
      case "save":
        return this.#report(presets.save(value, "panel"), `Saved preset ${value}`);
      case "lock":
        return this.#report(settings.set("lock", 0, settings.get("lock") === "off" ? "on" : "off", "panel"));
    }
  }

  /** Moves the selected output on by some inputs, not counting those that are to be skipped. */
  step(steps: number): void {
    const { plan, switcher, settings, selectedOutput } = this.#unit;
    const { inputs } = plan.outputs[selectedOutput - 1];
    const isSkipped = (input: number): boolean => settings.get("skip", input) === "on";
    if (inputs.every(isSkipped)) return this.#report(undefined, "All inputs skipped");
    let input = this.#passedInput || switcher.state.routes[selectedOutput];
    for (let left = Math.abs(steps); left;) {
      input = stepInput(inputs, input, Math.sign(steps));
      if (!isSkipped(input)) left--;
    }
    // Any change that is made clears this again.
    this.#passedInput = input;
    this.#route(input, selectedOutput);
  }

  /** Whether what an action does is so at present, which is what its LED shows. */
  isInForce({ type, value, output = this.#unit.selectedOutput }: Action): boolean {
    const { switcher, settings } = this.#unit;
    const { routes, mutes, standby } = switcher.state;
    if (type === "standby") return standby !== AWAKE;
    if (type === "lock") return settings.get("lock") !== "off";
    if (standby !== AWAKE) return false;
    switch (type) {
      case "input":
      case "route":
        return routes[output] === value;
      case "output":
        return output === value;
      case "mute":
        return mutes[output] === 1;
      case "audio-mute":
        return this.#isSilenced(output);
      case "auto":
        return settings.get("auto", output) !== "off";
      case "preset":
        return this.#presetStands && this.#preset === value;
      default:
        return false;
    }
  }

  #isSilenced(output: number): boolean {
    const { mutes, soundMutes } = this.#unit.switcher.state;
    return (this.#unit.plan.outputs[output - 1].kind === "audio" ? mutes : soundMutes)[output] === 1;
  }

  #apply(change: Change): void {
    this.#report(this.#unit.switcher.apply(change, "panel"));
  }

  /** Whoever asks for an input wants a picture, so this wakes the unit too. */
  #route(input: number, output: number): void {
    this.#apply({ ties: [{ input, output }], standby: AWAKE });
  }

  #recall(preset: number): void {
    const { presets, settings } = this.#unit;
    this.#preset = preset;
    this.#presetStands = false;
    this.#report(presets.recall(preset, "panel"), settings.get("preset", preset));
  }

  #toggleAuto(output: number): void {
    const { plan, settings } = this.#unit;
    const modes = (this.#autoModes ??= plan.outputs.map(({ auto }) => (auto === "off" ? "last" : auto)));
    const before = settings.get("auto", output);
    if (before !== "off") modes[output - 1] = before;
    const mode = before === "off" ? modes[output - 1] : "off";
    this.#report(settings.set("auto", output, mode, "panel"), `Auto: ${mode}`);
  }
}
