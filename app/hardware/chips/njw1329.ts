import type { Detectors } from "../../../drivers/detectors.js";
import { freeze } from "../../../drivers/freeze.js";
import type { Level } from "../../../drivers/io.js";
import type { PinOptions } from "../../../drivers/line.js";
import NJW1329, { type NJW1329OutputName, type NJW1329Settings } from "../../../drivers/njw1329.js";
import { Topic, type Events } from "../../events.js";
import type { TapPlan } from "../../plan.js";
import { ChipFault } from "../bus.js";
import { REST_OF_CHIP, WHOLE_CHIP, type ChipContext } from "../chip.js";
import { DetectorChip } from "../detector-chip.js";

const ALL_MUTED = freeze({ vout1: { mute: true }, vout2: { mute: true }, yout: { mute: true } });

export class NJW1329Chip extends DetectorChip {
  readonly #driver: NJW1329;
  /** With PS strapped high it cannot sleep, and standby mutes it instead. */
  readonly #canSleep: boolean;
  readonly #events: Events;
  #asleep = false;
  #supply: "off" | "rising" | "on" | "falling" | "failed" = "off";

  constructor(context: ChipContext) {
    super(context);
    this.#events = context.events;
    const { ps, vplus } = this.plan.lines;
    this.#canSleep = !(ps && "strap" in ps && ps.strap);
    this.#driver = new NJW1329({
      i2c: context.i2c,
      ps: this.line(context, "ps", () => this.owner.onAttention?.()),
      vlos: this.lossLine(context, "vlos"),
      ylos: this.lossLine(context, "ylos"),
      rails: vplus && {
        positive: this.line(context, "vplus") as PinOptions,
        negative: this.line(context, "vminus") as PinOptions,
        good: this.line(context, "good", () => this.rewriteSoon()),
        delay: this.plan.railDelayMs,
        timer: context.scheduler,
      },
    });
  }

  get registers(): number[] | undefined {
    return this.#driver.registers;
  }

  override get controlLine(): { name: string; level: Level | undefined } | undefined {
    return this.plan.lines.ps && { name: "PS", level: this.#driver.psLine };
  }

  override get powered(): boolean {
    return this.#driver.powered;
  }

  override checkPower(): boolean {
    return this.owner.attempt(this, () => this.#driver.checkPower()) && this.#driver.powered;
  }

  protected get running(): boolean {
    return this.#driver.powered && (!this.#asleep || this.#driver.psLine === 1);
  }

  write(taps: number, whole: boolean): void {
    const asleep = this.#canSleep && this.shouldSleep;
    if (asleep !== this.#asleep) taps = WHOLE_CHIP;
    const settings: NJW1329Settings = {};
    for (const tap of this.tapsIn(taps)) {
      settings[tap.name as NJW1329OutputName] = { input: this.position(tap), mute: this.isDark(tap, asleep) };
    }
    if (taps & REST_OF_CHIP) {
      settings.powerSave = asleep;
      this.#switchSupply();
    }
    if (whole) this.#driver.refresh(settings);
    else this.#driver.configure(settings);
    this.#asleep = asleep;
    // The driver may just have found that the expander with the enables was reset.
    if (this.#supply === "on") this.#switchSupply();
  }

  override passes(tap: TapPlan): boolean {
    return this.running && !this.isDark(tap, this.#asleep);
  }

  protected get detectors(): Detectors {
    return this.#driver.detectors;
  }

  /** Throws while the rails are not as they should be, so that the chip is tried again. */
  #switchSupply(): void {
    const wanted = this.control("supply");
    if (wanted === undefined) return;
    const before = this.#supply;
    if (wanted && this.#driver.powered) return;
    if (wanted && before !== "rising") {
      this.#supply = "rising";
      this.#driver.powerUp((error) => this.#finishSequence("on", error));
    } else if (!wanted && before !== "off" && before !== "falling") {
      this.#supply = "falling";
      this.#driver.powerDown((error) => this.#finishSequence("off", error));
    }
    const lost = wanted && (before === "on" || before === "failed" || this.culprit);
    if (!lost && this.#supply !== "failed") return;
    // The driver sends what it holds once the rails are up, and that may be a change that is being refused.
    this.#driver.configure(ALL_MUTED);
    throw new ChipFault(this.index);
  }

  #finishSequence(reached: "on" | "off", error: Error | undefined): void {
    this.#supply = error ? "failed" : reached;
    if (error || this.culprit) this.rewriteSoon();
    else this.#events.notify(Topic.Supply, this.index);
  }
}
