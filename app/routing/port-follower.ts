import type { NJW1320Chip } from "../hardware/chips/njw1320.js";
import type { Hardware } from "../hardware/hardware.js";
import type { Plan } from "../plan.js";
import type { Switcher } from "./switcher.js";

/** Copies NJW1320 PORT levels to the AUX lines that follow them. An invalid level leaves its line as it is. */
export function followPorts(plan: Plan, hardware: Hardware, switcher: Switcher): void {
  for (const { control, chip: index, port } of plan.portFollows) {
    const chip = hardware.chips[index] as NJW1320Chip;
    chip.watchPorts(() => {
      const value = plan.controls[control].values.indexOf(chip.ports[port]);
      if (value >= 0 && value !== switcher.state.controls[control])
        switcher.apply({ controls: [{ control, value }] }, "firmware");
    });
  }
}
