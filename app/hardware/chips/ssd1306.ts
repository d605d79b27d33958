import SSD1306 from "../../../drivers/ssd1306.js";
import { Chip, type ChipContext } from "../chip.js";

export class SSD1306Chip extends Chip {
  readonly driver: SSD1306;
  /** Its memory may hold anything. Whoever draws clears this. */
  lostPixels = true;
  #setUp = false;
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
    if (this.#setUp && !this.culprit && this.#isIntact()) return;
    this.driver.refresh();
    this.#setUp = this.lostPixels = true;
  }

  #isIntact(): boolean {
    try {
      return this.driver.sample().on === this.#on;
    } catch {
      // Some modules cannot be read. The write that follows tells whether it is there.
      return false;
    }
  }
}
