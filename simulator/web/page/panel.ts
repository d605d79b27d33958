import {
  IRRemoteElement,
  KY040Element,
  LEDElement,
  PushbuttonElement,
  SSD1306Element,
} from "@wokwi/elements";
import type { FromPage, Layout } from "../messages.js";
import { element, nameControl } from "./dom.js";

/** Even at its dimmest, an OLED can still be read. */
const DIMMEST = 90;

function remoteControl(send: (message: FromPage) => void): HTMLElement {
  const remote = new IRRemoteElement();
  const release = (): void => send({ type: "remote", command: 0, down: false });
  remote.addEventListener("button-press", (event) => {
    const { irCode } = (event as CustomEvent<{ irCode?: number }>).detail;
    if (irCode !== undefined) send({ type: "remote", command: irCode, down: true });
  });
  for (const type of ["button-release", "focusout", "mouseleave"]) remote.addEventListener(type, release);
  void remote.updateComplete.then(() => {
    for (const key of remote.shadowRoot?.querySelectorAll<SVGElement>("[data-btn]") ?? []) {
      key.setAttribute("role", "button");
      key.setAttribute("aria-label", `remote ${key.dataset.btn}`);
    }
  });
  return element("div", "control", remote, "remote", element("small", "", "learn its keys first"));
}

/** The display, the knob, the buttons, the LEDs and the remote. */
export class Panel {
  readonly #display = new SSD1306Element();
  readonly #leds: LEDElement[];

  constructor(root: HTMLElement, layout: Layout, send: (message: FromPage) => void) {
    const pressable = (part: HTMLElement, id: string): void => {
      part.addEventListener("button-press", () => send({ type: "button", id, down: true }));
      part.addEventListener("button-release", () => send({ type: "button", id, down: false }));
      // A key that is let go elsewhere would leave it down.
      part.addEventListener("focusout", () => {
        Object.assign(part, { pressed: false });
        send({ type: "button", id, down: false });
      });
    };
    const knob = new KY040Element();
    pressable(knob, "knob");
    knob.addEventListener("rotate-cw", () => send({ type: "turn", direction: 1 }));
    knob.addEventListener("rotate-ccw", () => send({ type: "turn", direction: -1 }));
    void nameControl(knob, "g[tabindex]", "knob", "button");

    this.#leds = layout.leds.map((id) => {
      const led = new LEDElement();
      led.dataset.button = id;
      return led;
    });
    const buttons = layout.buttons.map((id) => {
      const button = new PushbuttonElement();
      const led =
        this.#leds[layout.leds.indexOf(id)] ?? Object.assign(new LEDElement(), { className: "absent" });
      button.color = id.startsWith("out") ? "blue" : id.startsWith("in") ? "green" : "red";
      pressable(button, id);
      void nameControl(button, "button", id);
      return element("div", "control", led, button, id);
    });
    const loneLeds = layout.leds.flatMap((id, index) =>
      layout.buttons.includes(id) ? [] : element("div", "control", this.#leds[index], id),
    );
    root.replaceChildren(
      ...(layout.display ? [this.#display] : []),
      ...(layout.knob ? [element("div", "control", knob, "knob")] : []),
      element("div", "buttons", ...buttons, ...loneLeds),
      ...(layout.remote ? [remoteControl(send)] : []),
    );
  }

  showLeds(lit: readonly boolean[]): void {
    this.#leds.forEach((led, index) => (led.value = lit[index]));
  }

  showScreen(pixels: string, contrast: number): void {
    const { data } = this.#display.imageData;
    const brightness = DIMMEST + contrast;
    for (let pixel = 0; pixel < pixels.length; pixel++) {
      data.fill(pixels[pixel] === "1" ? brightness : 0, 4 * pixel, 4 * pixel + 3);
      data[4 * pixel + 3] = 255;
    }
    this.#display.redraw();
  }
}
