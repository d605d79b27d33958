import type { NJW1320Chip } from "../hardware/chips/njw1320.js";
import type { Hardware } from "../hardware/hardware.js";
import type { Plan } from "../plan.js";
import type { Scheduler } from "../scheduler.js";
import type { Switcher } from "./switcher.js";

const POLL_MS = 100;

/** Copies NJW1320 PORT levels to the AUX lines that follow them. An invalid level leaves its line as it is. */
export function followPorts(plan: Plan, hardware: Hardware, switcher: Switcher, scheduler: Scheduler): void {
  for (const index of new Set(plan.portFollows.map((follow) => follow.chip))) {
    const chip = hardware.chips[index] as NJW1320Chip;
    scheduler.every(POLL_MS, () => {
      if (chip.culprit || !hardware.attempt(chip, () => chip.readPorts())) return;
      const controls = plan.portFollows
        .filter((follow) => follow.chip === index)
        .map(({ control, port }) => ({
          control,
          value: plan.controls[control].values.indexOf(chip.ports[port]),
        }))
        .filter(({ control, value }) => value >= 0 && value !== switcher.state.controls[control]);
      if (controls.length) switcher.apply({ controls }, "firmware");
    });
  }
}
