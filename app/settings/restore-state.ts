import type { Plan } from "../plan.js";
import type { Switcher } from "../routing/switcher.js";
import { decodeScene } from "./scene-record.js";
import { changeTo, factoryScene } from "./scene.js";

/** Brings back as much of a stored state as this board allows, and returns which outputs were chosen by hand. */
export function restoreState(
  plan: Plan,
  switcher: Switcher,
  payload: Uint8Array | undefined,
  drop: (what: string) => void,
): Uint8Array {
  switcher.apply(changeTo(plan, factoryScene(plan)), "firmware");
  const scene = decodeScene(plan, payload ?? new Uint8Array(2), drop);
  if (!payload) return scene.held;
  const { ties, joins, mutes, controls, standby } = changeTo(plan, scene);
  // Ties that each fit a changed board may not fit it together.
  if (switcher.apply({ ties, joins }, "firmware").refused)
    for (const tie of ties) switcher.apply({ ties: [tie] }, "firmware");
  for (const { input, output, level } of ties)
    if (switcher.state[level === "audio" ? "sounds" : "routes"][output] !== input)
      drop(`${level === "audio" ? "the audio of " : ""}input ${input} to output ${output}`);
  switcher.apply({ mutes, controls }, "firmware");
  if (switcher.apply({ standby }, "firmware").refused) drop("standby");
  return scene.held;
}
