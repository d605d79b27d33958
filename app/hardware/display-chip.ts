import type { Oled } from "../../drivers/oled.js";
import { Chip, type ChipContext } from "./chip.js";

/** A display of any make. The panel draws on it; this notices when it has been reset. */
export class DisplayChip extends Chip {
  readonly driver: Oled;
  /** Its memory may hold anything. */
  onLostPixels: (() => void) | undefined;
  /** Undefined while it is off. */
  #contrast: number | undefined;
  #trusted = false;

  constructor(context: ChipContext, driver: Oled) {
    super(context);
    this.driver = driver;
  }

  get registers(): number[] {
    return [];
  }

  /** Sets its contrast, or turns it off with undefined. */
  show(contrast: number | undefined): void {
    const settings = { contrast, on: contrast !== undefined };
    // A reset while it was off did not show in its status.
    if (settings.on && this.#contrast === undefined) this.driver.refresh(settings);
    else this.driver.configure(settings);
    this.#contrast = contrast;
  }

  /** A frame is too long to send on the off chance, so its status is asked first. */
  write(): void {
    if (this.#trusted && !this.culprit) {
      try {
        if (this.driver.sample().on === (this.#contrast !== undefined)) return;
      } catch {
        // Some modules cannot be read. The next turn's write tells whether it is there, without a second timeout now.
        this.#trusted = false;
        return;
      }
    }
    this.driver.refresh();
    this.#trusted = true;
    this.onLostPixels?.();
  }
}
