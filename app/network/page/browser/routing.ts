import type { Output, State } from "./api.js";
import { command } from "./commands.js";
import { byId, make, setPressed, setText } from "./dom.js";
import { muteButtons, settingLists, type Control } from "./output-controls.js";

/** More inputs than this wrap round, at a desk too. */
const MOST_COLUMNS = 10;
const SIGNALS = { present: ", signal present", absent: ", no signal", unknown: "" };
/** As steps along the outputs and along the inputs. */
const ARROWS = new Map([
  ["ArrowUp", [-1, 0]],
  ["ArrowDown", [1, 0]],
  ["ArrowLeft", [0, -1]],
  ["ArrowRight", [0, 1]],
]);

/** Why an output is dark, if it is. */
function darkness({ input, showing, muted }: Output, { standby }: State): string {
  if (showing === null) return "chip not answering";
  if (standby) return "standby";
  return muted ? "muted" : !input ? "untied" : showing ? "" : "blanked";
}

/** The arrow keys only move the focus: a picture changes when a button is pressed. */
function moveFocus(event: KeyboardEvent, output: number, input: number, { outputs }: State): void {
  const [down, right] = ARROWS.get(event.key) ?? [];
  if (down === undefined || event.altKey) return;
  event.preventDefault();
  const reachable = outputs[output - 1 + down]?.inputs ?? [];
  const ahead = right ? reachable.filter((each) => Math.sign(each - input) === right) : [...reachable];
  const [nearest] = ahead.sort((a, b) => Math.abs(a - input) - Math.abs(b - input));
  if (nearest) byId(`tie-${nearest}-${output + down}`).focus();
}

function crosspoint(input: number, number: number): Control {
  const element = make("button", { id: `tie-${input}-${number}` });
  return {
    element,
    update(output, state) {
      const { name, signal } = state.inputs[input - 1];
      setText(element, name);
      setPressed(element, output.input === input);
      element.dataset.signal = signal;
      element.setAttribute("aria-label", name + SIGNALS[signal]);
      element.onkeydown = (event) => moveFocus(event, number, input, state);
      // Whoever picks an input wants a picture, as at the front panel.
      element.onclick = async () => {
        if ((await command(`route ${input} to ${number}`)) && state.standby) await command("standby off");
      };
    },
  };
}

function group(className: string, controls: readonly Control[]): HTMLElement {
  return make("div", { className }, ...controls.map(({ element }) => element));
}

function row(first: Output, inputCount: number): Control {
  const number = first.output;
  const name = make("h3", { id: `output-${number}` });
  const note = make("p", { className: "quiet" });
  const crosspoints = first.inputs.map((input) => crosspoint(input, number));
  const cells = Array.from(
    { length: inputCount },
    (_, index) => crosspoints[first.inputs.indexOf(index + 1)]?.element ?? make("span", { className: "gap" }),
  );
  const mutes = muteButtons(first);
  const lists = settingLists(first);
  const element = make(
    "div",
    { className: "output" },
    make("div", { className: "title" }, name, note),
    make("div", { className: "inputs" }, ...cells),
    make("div", { className: "settings" }, group("mutes", mutes), group("lists", lists)),
  );
  element.setAttribute("role", "group");
  element.setAttribute("aria-labelledby", name.id);
  return {
    element,
    update(output, state) {
      setText(name, output.name);
      setText(note, darkness(output, state));
      element.classList.toggle("dark", darkness(output, state) !== "");
      for (const control of [...crosspoints, ...mutes, ...lists]) control.update(output, state);
    },
  };
}

let rows: Control[] = [];

export function showRouting(state: State): void {
  const { inputs, outputs } = state;
  if (!rows.length) {
    rows = outputs.map((output) => row(output, inputs.length));
    byId("outputs").append(...rows.map(({ element }) => element));
    byId("outputs").style.setProperty("--columns", String(Math.min(inputs.length, MOST_COLUMNS)));
  }
  rows.forEach((each, index) => each.update(outputs[index], state));
  byId("legend").hidden = inputs.every(({ signal }) => signal === "unknown");
}
