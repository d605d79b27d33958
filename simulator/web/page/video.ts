import { SlideSwitchElement } from "@wokwi/elements";
import type { FromPage, Layout, Snapshot } from "../messages.js";
import { element, nameControl } from "./dom.js";

/** A switch for each source, and a monitor and a loudspeaker for each output. */
export class Video {
  readonly #layout: Layout;
  readonly #switches: SlideSwitchElement[] = [];
  readonly #screens: HTMLElement[] = [];
  readonly #speakers: HTMLElement[] = [];

  constructor(
    sources: HTMLElement,
    monitors: HTMLElement,
    layout: Layout,
    send: (message: FromPage) => void,
  ) {
    this.#layout = layout;
    sources.replaceChildren(
      ...layout.inputs.map(({ name, kind }, index) => {
        const toggle = new SlideSwitchElement();
        // The part fires its own event as well as its checkbox's, so only its value is to be trusted.
        toggle.addEventListener("input", () =>
          send({ type: "source", input: index + 1, on: toggle.value === 1 }),
        );
        void nameControl(toggle, "input", `source ${index + 1} ${name}`);
        this.#switches.push(toggle);
        return element("div", "control", toggle, `${index + 1} ${name}`, element("small", "", kind));
      }),
    );
    monitors.replaceChildren(
      ...layout.outputs.map(({ name, kind }, index) => {
        const [screen, speaker] = [element("div", "screen"), element("div", "speaker")];
        screen.hidden = kind === "audio";
        this.#screens.push(screen);
        this.#speakers.push(speaker);
        return element("figure", "", screen, speaker, element("figcaption", "", `${index + 1} ${name}`));
      }),
    );
  }

  show({ monitors, sources }: Snapshot): void {
    this.#switches.forEach((toggle, index) => {
      toggle.value = sources[index] ? 1 : 0;
      toggle.parentElement?.classList.toggle("on", sources[index]);
    });
    monitors.forEach(({ input, kind, sound, overlay }, index) => {
      this.#showSound(this.#speakers[index], sound, sources);
      const live = input !== null && sources[input - 1];
      const caption =
        input === null
          ? "muted"
          : [this.#nameOf(input), live ? kind : "no signal"].filter(Boolean).join("\n");
      const picture = element("div", "picture", element("span", "", caption));
      picture.classList.toggle("live", live);
      picture.classList.toggle("invert-y", live && !!overlay?.invertY);
      picture.classList.toggle("invert-c", live && !!overlay?.invertC);
      const characters = element("div", "overlay", "OVERLAY");
      characters.style.color = overlay?.colour === "green" ? "lime" : (overlay?.colour ?? "");
      this.#screens[index].replaceChildren(picture, ...(overlay?.on ? [characters] : []));
    });
  }

  #nameOf(input: number): string {
    return `${input} ${this.#layout.inputs[input - 1].name}`;
  }

  #showSound(speaker: HTMLElement, input: number | null | undefined, sources: readonly boolean[]): void {
    speaker.hidden = input === undefined;
    speaker.textContent = input ? `Sound: ${this.#nameOf(input)}` : "Silent";
    speaker.classList.toggle("on", !!input && sources[input - 1]);
  }
}
