import { quote, type State } from "./api.js";
import { command } from "./commands.js";
import { byId, make, setChildren, setChoices, setText, type Choice } from "./dom.js";

const slot = byId<HTMLSelectElement>("slot");
const newName = byId<HTMLInputElement>("preset-name");
/** Until a slot is picked, the first that is free is offered. */
let picked = false;
slot.onchange = () => (picked = true);

async function save({ presets }: State): Promise<void> {
  const number = Number(slot.value);
  const replaced = presets.find(({ preset }) => preset === number);
  if (replaced && !confirm(`Replace preset ${number} (${replaced.name})?`)) return;
  const name = newName.value.trim();
  picked = false;
  if (await command(`preset save ${number} ${name && quote(name)}`, `Saved preset ${number}`))
    newName.value = "";
  else picked = true;
}

export function showPresets(state: State): void {
  const { presets, presetCount } = state;
  const numbers = presets.map(({ preset }) => preset);
  setChildren(byId("presets"), numbers, () => make("button", {})).forEach((button, index) => {
    const { preset, name } = presets[index];
    setText(button, name);
    button.onclick = () => command(`preset recall ${preset}`, `Recalled ${name}`);
  });
  byId("presets").hidden = !presets.length;

  const slots = Array.from({ length: presetCount }, (_, index) => index + 1);
  setChoices(
    slot,
    slots.map((number): Choice => [
      number,
      `${number} ${presets[numbers.indexOf(number)]?.name ?? "(free)"}`,
    ]),
  );
  if (!picked) slot.value = String(slots.find((number) => !numbers.includes(number)) ?? 1);
  byId("save").onsubmit = (event) => {
    event.preventDefault();
    void save(state);
  };
}
