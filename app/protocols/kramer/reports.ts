import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import type { Unit } from "../../unit.js";
import { gainOf, outputOfGain } from "../audio.js";

export const VIDEO_LAYER = 1;
export const SWITCH_MODES: readonly string[] = freeze(["off", "priority", "last"]);

/** The present state of something in Protocol 3000's words. Empty if it has none for it. */
export function reportText(topic: Topic, index: number, unit: Unit): string {
  const { switcher, signals, settings } = unit;
  switch (topic) {
    case Topic.Route:
      return `VID ${switcher.state.routes[index]}>${index}`;
    // The flag is "video on", so 0 is muted.
    case Topic.Mute:
      return `VMUTE ${index},${1 - switcher.state.mutes[index]}`;
    case Topic.Sound:
      return `AUD ${switcher.state.sounds[index]}>${index}`;
    case Topic.SoundMute:
      return `MUTE ${index},${switcher.state.soundMutes[index]}`;
    case Topic.Control: {
      const output = outputOfGain(unit, index);
      return output ? `AUD-LVL 1,${output},${gainOf(unit, output)}` : "";
    }
    case Topic.Signal:
      return `SIGNAL ${index},${signals.presenceBit(index)}`;
    case Topic.Lock:
      return `LOCK-FP ${settings.get("lock") === "on" ? 1 : 0}`;
    case Topic.Auto: {
      const mode = settings.get("auto", index);
      return `AV-SW-MODE ${VIDEO_LAYER},${index},${SWITCH_MODES.indexOf(mode === "highest" ? "priority" : mode)}`;
    }
    case Topic.Saved:
      return `PRST-STO ${index}`;
    case Topic.Recalled:
      return `PRST-RCL ${index}`;
  }
  return "";
}
