import type { Destination, Plan } from "../app/plan.js";
import { checkChange } from "../app/routing/change-planner.js";
import { factoryTies } from "../app/routing/change.js";
import { audioPins, videoPins, type Board } from "./board.js";
import { checkMemory } from "./check-memory.js";
import type { Problems } from "./problems.js";

function checkOutputs(board: Board, plan: Plan, problems: Problems): void {
  plan.outputs.forEach(({ kind, inputs, lanes, sound, auto, canAuto }, index) => {
    const place = ["outputs", index];
    const kinds = board.outputs[index].forms.map((form) => form.kind).join(" or ") || kind;
    if (new Set(lanes.map(({ selector }) => selector)).size < lanes.length)
      problems.error(
        [...place, "from"],
        "two of these pins share a selector, so they carry the same signal; use pins with selectors of their own",
      );
    else if (!inputs.length)
      problems.error(
        place,
        `no ${kinds} input can reach this output; check its "kind", its pins and the wires`,
      );
    else if (sound && !sound.inputs.length)
      problems.error(
        [...place, "audio"],
        "no input's sound can reach this; check the inputs' \"audio\" and the wires",
      );
    if (auto !== "off" && !canAuto)
      problems.error(
        [...place, "auto"],
        'auto mode needs a detector behind this output\'s selector or a spare one, or inputs with "presence"; add one, or remove "auto"',
      );
  });
}

function checkInputs(board: Board, { outputs }: Plan, problems: Problems): void {
  board.inputs.forEach(({ forms, audio }, index) => {
    const reaches = (level: Destination | undefined): boolean => level?.inputs.includes(index + 1) ?? false;
    if (forms.length && !outputs.some((output) => output.kind !== "audio" && reaches(output)))
      problems.warning(["inputs", index], 'this input reaches no output; check its "kind" and the wires');
    if (audio.length && !outputs.some(({ sound }) => reaches(sound)))
      problems.warning(
        ["inputs", index, "audio"],
        'this sound reaches no output; check the outputs\' "audio" and the wires',
      );
  });
}

function checkWires({ wires, outputs }: Board, problems: Problems): void {
  const taken = [
    ...outputs.flatMap((output) => [...videoPins(output), ...audioPins(output)]),
    ...wires.map(({ from }) => from),
  ];
  wires.forEach(({ to }, index) => {
    if (!taken.some(({ chip }) => chip === to.chip))
      problems.error(
        ["wires", index, "to"],
        `this wire leads nowhere: ${to.chip} drives no output; add one, or remove the wire`,
      );
  });
}

function selectorsOf({ lanes }: Destination): Set<number> {
  return new Set(lanes.flatMap(({ paths }) => paths.flat(2).map(({ selector }) => selector)));
}

/** Video and audio are routed apart, so neither could know that the other had moved a selector. */
function checkLevelsApart({ outputs, selectors, chips }: Plan, problems: Problems): void {
  const routed = outputs.map(selectorsOf);
  outputs.forEach(({ sound }, index) => {
    const shared =
      sound && [...selectorsOf(sound)].find((selector) => routed.some((set) => set.has(selector)));
    if (shared === undefined) return;
    const other = routed.findIndex((set) => set.has(shared));
    problems.error(
      ["outputs", index, "audio"],
      `this sound passes a selector of ${chips[selectors[shared].chip].id} that outputs[${other}] is routed by; give it a selector of its own`,
    );
  });
}

function checkRouteButtons({ buttons }: Board, { outputs }: Plan, problems: Problems): void {
  buttons.forEach((button, index) => {
    for (const key of ["press", "hold"] as const) {
      const { value, output } = button[key] ?? { value: 0 };
      if (output && !outputs[output - 1].inputs.includes(value))
        problems.error(
          ["panel", "buttons", index, key],
          `input ${value} cannot reach output ${output}; use one of ${outputs[output - 1].inputs.join(", ")}`,
        );
    }
  });
}

/** The mistakes that show only once every path is known. */
export function checkPlan(board: Board, plan: Plan, problems: Problems): void {
  checkOutputs(board, plan, problems);
  checkInputs(board, plan, problems);
  checkWires(board, problems);
  checkLevelsApart(plan, problems);
  checkRouteButtons(board, plan, problems);
  checkMemory(plan, problems);
  if (!problems.failed && checkChange(plan, { ties: factoryTies(plan) }))
    problems.error(
      ["wires"],
      "there are too few links for every output to show its lowest input at once; add a wire, or number the inputs otherwise",
    );
}
