import SSD1306 from "../../../drivers/ssd1306.js";
import { Chip, type ChipContext } from "../chip.js";

export class SSD1306Chip extends Chip {
  readonly driver: SSD1306;
  /** Its memory may hold anything. Whoever draws clears this. */
  lostPixels = true;
  #trusted = false;
  #on = false;

  constructor(context: ChipContext) {
    super(context);
    this.driver = new SSD1306({ i2c: context.i2c });
  }

  get registers(): number[] {
    return [];
  }

  show(contrast: number): void {
    this.driver.configure({ contrast, on: true });
    this.#on = true;
  }

  /** A frame is too long to send on the off chance, so its status is asked first. */
  write(): void {
    if (this.#trusted && !this.culprit) {
      try {
        if (this.driver.sample().on === this.#on) return;
      } catch {
        // Some modules cannot be read. The next turn's write tells whether it is there, without a second timeout now.
        this.#trusted = false;
        return;
      }
    }
    this.driver.refresh();
    this.#trusted = this.lostPixels = true;
  }
}
