import type { Plan } from "../app/plan.js";
import { LinkSearch } from "../app/routing/links.js";
import { State } from "../app/state.js";
import type { Board } from "./board.js";
import type { Problems } from "./problems.js";

/** A lane's choice of path is kept in a byte. */
const MAX_PATHS = 256;

/** The mistakes that show only once every path is known. */
export function checkPlan(board: Board, plan: Plan, problems: Problems): void {
  const selectorsOf = (output: number): number[] =>
    plan.outputs[output - 1].lanes.map(({ selector }) => selector);
  plan.outputs.forEach(({ kind, inputs, lanes, mates, auto, detector }, index) => {
    const place = ["outputs", index];
    const own = selectorsOf(index + 1);
    const unlike = mates.find(
      (mate) => plan.outputs[mate - 1].kind !== kind || String(selectorsOf(mate)) !== String(own),
    );
    if (new Set(own).size < own.length)
      problems.error(
        [...place, "from"],
        "two of these pins share a selector, so they carry the same signal; use pins with selectors of their own",
      );
    else if (unlike)
      problems.error(
        place,
        `it shares a selector with output ${unlike}, so both must be of one kind and on the same selectors; move one`,
      );
    else if (!inputs.length)
      problems.error(
        place,
        `no ${kind} input can reach this output; check its "kind", its pins and the wires`,
      );
    if (lanes.some(({ paths }) => paths.some((ways) => (ways?.length ?? 0) > MAX_PATHS)))
      problems.error(place, `an input has over ${MAX_PATHS} ways to this output; remove some wires`);
    if (auto !== "off" && detector === undefined)
      problems.error(
        [...place, "auto"],
        'auto mode needs a detector behind this output\'s selector or a spare one; add the LOS line, or remove "auto"',
      );
  });
  plan.inputs.forEach((_, index) => {
    if (!plan.outputs.some(({ inputs }) => inputs.includes(index + 1)))
      problems.warning(["inputs", index], 'this input reaches no output; check its "kind" and the wires');
  });
  board.wires.forEach(({ to }, index) => {
    const drivesOutput = board.outputs.some(({ pins }) => pins.some(({ chip }) => chip === to.chip));
    if (!drivesOutput && !board.wires.some(({ from }) => from.chip === to.chip))
      problems.error(
        ["wires", index, "to"],
        `this wire leads nowhere: ${to.chip} drives no output; add one, or remove the wire`,
      );
  });
  if (problems.failed) return;

  const state = new State(plan);
  plan.outputs.forEach(({ inputs }, index) => (state.routes[index + 1] = inputs[0]));
  if (
    !new LinkSearch(
      plan,
      state,
      plan.outputs.map((_, index) => index + 1),
    ).best
  )
    problems.error(
      ["wires"],
      "there are too few links for every output to show its lowest input at once; add a wire, or number the inputs otherwise",
    );
}
