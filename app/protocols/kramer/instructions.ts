import { freeze } from "../../../drivers/freeze.js";
import type { Connection } from "../../ports/connection.js";
import type { TieLevel } from "../../routing/change.js";
import { checkPreset, PRESET_COUNT } from "../../settings/setting-specs.js";
import type { Unit } from "../../unit.js";
import { MAJOR, MINOR } from "../../version.js";
import {
  audioSize,
  breakAway,
  checkAudio,
  gainChange,
  gainOf,
  hasAudio,
  isBrokenAway,
  outputsWithAudio,
  routesOf,
  type Gain,
} from "../audio.js";
import { EVERY, tiesFor } from "../ties.js";

/** Protocol 2000's. */
export const Instruction = freeze({
  Reset: 0,
  Switch: 1,
  SwitchAudio: 2,
  Store: 3,
  Recall: 4,
  ReadTie: 5,
  ReadAudioTie: 6,
  Breakaway: 8,
  ReadBreakaway: 11,
  IsDefined: 15,
  Status: 16,
  ResetAudio: 18,
  StoreAudio: 19,
  RecallAudio: 20,
  SetGain: 22,
  StepGain: 24,
  ReadGain: 25,
  Lock: 30,
  ReadLock: 31,
  ChangeProtocol: 56,
  Identify: 61,
  Size: 62,
});

const PROTOCOL_3000 = 3;
const VIDEO = 1;
const AUDIO = 2;
/** In place of a preset, this and the next number ask whether the unit has the function at all. */
const HAS_FUNCTION = 126;

export interface Call {
  /** The frame's two fields, which are named for what they hold in a tie. */
  readonly input: number;
  readonly output: number;
  readonly unit: Unit;
  readonly connection: Connection;
  readonly echo: readonly number[];
}

export function locked({ settings }: Unit): number {
  return settings.get("lock") === "on" ? 1 : 0;
}

/** The first field is the output here, and 0 is each one that has a gain. */
function setGain({ input, unit, connection, echo }: Call, gain: Gain): boolean {
  const outputs = input ? [input] : outputsWithAudio(unit);
  const controls = outputs.flatMap((each) => gainChange(unit, each, gain)?.change.controls ?? []);
  return controls.length > 0 && !connection.confirm({ controls }, echo);
}

export function tie({ input, output, unit, connection, echo }: Call, level: TieLevel): boolean {
  const ties = tiesFor(unit, [{ input, output: output || EVERY, level }]);
  return !("refused" in ties) && !connection.confirm({ ties }, echo);
}

function echoIf(done: boolean, { connection, echo }: Call): boolean {
  if (done) connection.reply(echo);
  return done;
}

/** Returns whether it was done and echoed. Undefined unless it is an instruction that sets something but a tie. */
export function set(instruction: number, call: Call): boolean | undefined {
  const { input, output, unit, connection, echo } = call;
  const { presets, settings } = unit;
  switch (instruction) {
    // A restart would come back to the same state.
    case Instruction.Reset:
      return echoIf(!input && !output, call);
    case Instruction.Store:
      return echoIf(
        output <= 1 && !(output ? presets.delete(input, connection) : presets.save(input, connection)),
        call,
      );
    case Instruction.Recall:
      return !output && !connection.recall(input, echo);
    // A preset holds both levels.
    case Instruction.ResetAudio:
      return hasAudio(unit) && set(Instruction.Reset, call);
    case Instruction.StoreAudio:
      return hasAudio(unit) && set(Instruction.Store, call);
    case Instruction.RecallAudio:
      return hasAudio(unit) && set(Instruction.Recall, call);
    case Instruction.Breakaway: {
      const change = !input && output <= 1 && breakAway(unit, output === 1);
      return !!change && !connection.confirm(change, echo);
    }
    case Instruction.SetGain:
      return setGain(call, output);
    case Instruction.StepGain:
      return output <= 1 && setGain(call, output ? "down" : "up");
    case Instruction.Lock:
      return echoIf(
        input <= 1 && !output && !settings.set("lock", 0, input ? "on" : "off", connection),
        call,
      );
    case Instruction.ChangeProtocol:
      return echoIf(
        !input && output === PROTOCOL_3000 && !connection.setOption("protocol", "kramer3000"),
        call,
      );
  }
  return undefined;
}

/** The reply's two fields, or false for out of range. Undefined unless it is an instruction that reads. */
export function read(
  instruction: number,
  { input, output, unit }: Call,
): readonly [number, number] | false | undefined {
  const { presets, plan, signals } = unit;
  switch (instruction) {
    case Instruction.ReadTie:
    case Instruction.ReadAudioTie: {
      const routes = routesOf(unit, input, instruction === Instruction.ReadAudioTie);
      return !("refused" in routes) && !!plan.outputs[output - 1] && [input, routes[output]];
    }
    case Instruction.ReadBreakaway:
      if (input >= HAS_FUNCTION) return [input, breakAway(unit, true) ? 1 : 0];
      return !input && !output && [0, isBrokenAway(unit) ? 1 : 0];
    case Instruction.ReadGain:
      return !checkAudio(unit, input) && [input, gainOf(unit, input) ?? 0];
    case Instruction.IsDefined:
      if (!output) return !checkPreset(input) && [input, presets.has(input) ? 1 : 0];
      return output === 1 && !!plan.inputs[input - 1] && [input, signals.presenceBit(input)];
    case Instruction.ReadLock:
      return [0, locked(unit)];
    case Instruction.Identify: {
      if (input === 3) return [MAJOR, MINOR];
      // Kramer's model numbers are the size: 44 is four by four.
      const model = Number(`${plan.inputs.length}${plan.outputs.length}`);
      return input === 1 && [Math.floor(model / 100), model % 100];
    }
    case Instruction.Size: {
      const audio = output === AUDIO && hasAudio(unit);
      const count = [...(audio ? audioSize(unit) : [plan.inputs.length, plan.outputs.length]), PRESET_COUNT][
        input - 1
      ];
      return !!count && (audio || output === VIDEO) && [input, count];
    }
  }
  return undefined;
}
