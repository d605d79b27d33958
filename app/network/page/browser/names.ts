import { quote, type State } from "./api.js";
import { command } from "./commands.js";
import { byId, make, setChildren } from "./dom.js";

type Named = "input" | "output" | "preset";

/** The field's `defaultValue` is the name that the unit has. */
function nameRow(kind: Named, number: number): HTMLElement {
  const field = make("input", { autocomplete: "off", spellcheck: false });
  field.setAttribute("aria-label", `Name of ${kind} ${number}`);
  field.onchange = async () => {
    const typed = field.value;
    const name = typed.trim();
    await command(`name ${kind} ${number} ${name ? quote(name) : "default"}`, `Renamed ${kind} ${number}`);
    if (field.value === typed) field.value = field.defaultValue;
  };
  const row = make("div", { className: "name" }, make("span", { className: "quiet" }, String(number)), field);
  if (kind !== "preset") return row;
  const remove = make("button", {}, "Delete");
  remove.setAttribute("aria-label", `Delete preset ${number}`);
  remove.onclick = async () => {
    if (confirm(`Delete preset ${number} (${field.defaultValue})?`))
      await command(`preset delete ${number}`, `Deleted preset ${number}`);
  };
  row.append(remove);
  return row;
}

function show<Kind extends Named>(
  kind: Kind,
  items: readonly (Record<Kind, number> & { name: string })[],
): void {
  const numbers = items.map((item): number => item[kind]);
  setChildren(byId(`${kind}-names`), numbers, (number) => nameRow(kind, number)).forEach((row, index) => {
    const field = row.children[1] as HTMLInputElement;
    const { name } = items[index];
    if (field.defaultValue === name) return;
    // What someone is typing is not overwritten.
    if (field.value === field.defaultValue) field.value = name;
    field.defaultValue = name;
  });
}

export function showNames({ inputs, outputs, presets }: State): void {
  show("input", inputs);
  show("output", outputs);
  show("preset", presets);
}
