import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import type { Chip } from "../../hardware/chip.js";
import type { NJW1320Chip } from "../../hardware/chips/njw1320.js";
import type { Unit } from "../../unit.js";
import { CommandError } from "../command-error.js";
import type { Command, Reply, Session } from "../command.js";
import { refuse } from "../explain.js";
import { request } from "../requests.js";
import { tell } from "../rows.js";
import { ON_OFF, type Words } from "../words.js";

const OVERLAY_WORDS = freeze(["on", "off", "colour", "invert-y", "invert-c", "standard"]);
const PORT_LINES = freeze(["port0", "port1", "port2", "port3"]);
const LEVELS: readonly string[] = freeze(["low", "mid", "high"]);
const AUX_LINES = freeze(["0", "1", "2", "3"]);

function chipsOf(unit: Unit, part: string): Chip[] {
  return unit.hardware.chips.filter((chip) => chip.plan.part === part);
}

function show(unit: Unit, session: Session, chip: Chip): Reply {
  return tell(unit, session, Topic.Control, Object.values(chip.plan.controls) as number[]);
}

/** Sets one of a chip's controls to the next word, or to `given`. */
function* set(words: Words, unit: Unit, session: Session, chip: Chip, name: string, given?: string): Reply {
  const control = chip.plan.controls[name];
  if (control === undefined)
    throw new CommandError(`this board does not let the controller set ${name}`, "no-control");
  const { values, labels = [] } = unit.plan.controls[control];
  const choices = [...values, ...labels];
  const value = choices.indexOf(given ?? words.choice(choices)) % values.length;
  words.end();
  request(unit, session, { controls: [{ control, value }] });
  yield* tell(unit, session, Topic.Control, [control]);
}

function setOnOff(words: Words, unit: Unit, session: Session, name: string, lacking: string): Reply {
  const chips = unit.hardware.chips.filter((chip) => chip.plan.controls[name] !== undefined);
  return set(words, unit, session, words.chip(chips, lacking), name);
}

export const CONTROL_COMMANDS: readonly Command[] = freeze([
  {
    name: "overlay",
    usage: [
      "overlay [on|off]",
      "overlay colour <colour>",
      "overlay invert-y|invert-c on|off",
      "overlay standard ntsc|pal",
    ],
    summary: "show or set the NJM2256 superimposer",
    examples: ["overlay on", "overlay colour yellow", "overlay standard pal"],
    completions: [
      OVERLAY_WORDS,
      ["black", "blue", "green", "cyan", "red", "magenta", "yellow", "white", "ntsc", "pal", "on", "off"],
    ],
    run(words, unit, session) {
      const chip = words.chip(chipsOf(unit, "NJM2256"), "NJM2256");
      if (words.done) return show(unit, session, chip);
      const what = words.skip("color") ? "colour" : words.choice(OVERLAY_WORDS);
      return what === "on" || what === "off"
        ? set(words, unit, session, chip, "overlay", what)
        : set(words, unit, session, chip, what);
    },
  },
  {
    name: "aux",
    usage: ["aux [<chip>] [<0-3> low|mid|high]"],
    summary: "show or set the NJW1320's AUX outputs",
    examples: ["aux", "aux 1 mid"],
    completions: [[], LEVELS],
    run(words, unit, session) {
      const chip = words.chip(chipsOf(unit, "NJW1320"), "NJW1320");
      return words.done
        ? show(unit, session, chip)
        : set(words, unit, session, chip, `aux${words.choice(AUX_LINES)}`);
    },
  },
  {
    name: "port",
    usage: ["port [<chip>]"],
    summary: "read the NJW1320's PORT inputs",
    examples: ["port"],
    *run(words, unit) {
      const chip = words.chip(chipsOf(unit, "NJW1320"), "NJW1320") as NJW1320Chip;
      words.end();
      if (!unit.hardware.attempt(chip, () => chip.readPorts()))
        throw refuse(unit, { refused: "chip", chip: chip.index });
      for (const [port, level] of chip.ports.entries()) {
        const label = chip.plan.labels[PORT_LINES[port]]?.[LEVELS.indexOf(level)];
        yield {
          type: "port",
          text: `port${port}: ${level}${label ? ` (${label})` : ""}`,
          port,
          level,
          label,
        };
      }
    },
  },
  {
    name: "blackout",
    usage: ["blackout [<chip>] on|off"],
    summary: "mute all of an NJW1328's outputs with its MUTE line",
    examples: ["blackout on"],
    completions: [ON_OFF],
    run: (words, unit, session) => setOnOff(words, unit, session, "blackout", "driven MUTE line"),
  },
  {
    name: "supply",
    usage: ["supply [<chip>] on|off"],
    summary: "switch an NJW1329's rails, in the safe order; they are on after a restart",
    examples: ["supply off"],
    completions: [ON_OFF],
    run: (words, unit, session) => setOnOff(words, unit, session, "supply", "switched rails"),
  },
] satisfies Command[]);

freeze(set);
