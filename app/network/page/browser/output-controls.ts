import type { Gain, Output, State } from "./api.js";
import { command } from "./commands.js";
import { make, setChoices, setPressed, type Choice } from "./dom.js";

export interface Control {
  readonly element: HTMLElement;
  update(output: Output, state: State): void;
}

const AUTO_MODES: readonly Choice[] = [
  ["off", "off"],
  ["last", "newest"],
  ["priority", "priority"],
  ["highest", "highest"],
];

function muteButton(
  text: string,
  prefix: string,
  number: number,
  isMuted: (output: Output) => boolean,
): Control {
  const element = make("button", { className: "warning" }, text);
  return {
    element,
    update(output) {
      setPressed(element, isMuted(output));
      element.onclick = () => command(`${prefix}${isMuted(output) ? "unmute" : "mute"} ${number}`);
    },
  };
}

function list(
  text: string,
  line: (value: string) => string,
  read: (output: Output, state: State) => { choices: readonly Choice[]; value: string | number },
): Control {
  const select = make("select", {});
  let current = "";
  select.setAttribute("aria-label", text);
  select.onchange = async () => {
    if (!(await command(line(select.value)))) select.value = current;
  };
  return {
    element: make("label", {}, text, select),
    update(output, state) {
      const { choices, value } = read(output, state);
      setChoices(select, choices);
      if (current !== String(value)) select.value = current = String(value);
    },
  };
}

function gainList(text: string, start: string, gainOf: (output: Output) => Gain | null | undefined): Control {
  return list(
    text,
    (value) => `${start} ${value}`,
    (output) => {
      const { choices = [], value = 0 } = gainOf(output) ?? {};
      return { choices: choices.map((each) => [each, `${each} dB`]), value };
    },
  );
}

function audioList(number: number): Control {
  return list(
    "Audio",
    (value) => `audio ${value} to ${number}`,
    ({ audio }, { inputs }) => ({
      choices: [
        ["follow", "follows"],
        ...(audio?.inputs ?? []).map((input): Choice => [input, inputs[input - 1].name]),
        ...(audio?.canMute ? [["none", "none"] as const] : []),
      ],
      value: !audio || audio.follows ? "follow" : audio.input || "none",
    }),
  );
}

export function muteButtons({ output: number, canMute, audio }: Output): Control[] {
  return [
    canMute && muteButton("Mute", "", number, ({ muted }) => muted),
    audio?.canMute && muteButton("Mute audio", "audio ", number, (output) => output.audio?.muted === true),
  ].flatMap((control) => control || []);
}

export function settingLists({ output: number, canAuto, gain, audio }: Output): Control[] {
  return [
    canAuto &&
      list(
        "Auto",
        (mode) => `auto ${number} ${mode}`,
        ({ auto }) => ({ choices: AUTO_MODES, value: auto }),
      ),
    gain && gainList("Gain", `gain ${number}`, (output) => output.gain),
    audio?.canBreakAway && audioList(number),
    audio?.gain && gainList("Audio gain", `audio gain ${number}`, (output) => output.audio?.gain),
  ].flatMap((control) => control || []);
}
