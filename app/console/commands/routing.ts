import { freeze } from "../../../drivers/freeze.js";
import { Topic, type Applied } from "../../events.js";
import { tiesToAll } from "../../routing/change.js";
import { changeTo, emptyScene } from "../../settings/scene.js";
import { AWAKE, STANDBY } from "../../state.js";
import type { Unit } from "../../unit.js";
import type { Command, Reply, Session } from "../command.js";
import { refuse } from "../explain.js";
import { outputGain, setGain } from "../gains.js";
import { must, request } from "../requests.js";
import { row, tell, tellChange } from "../rows.js";
import { readRoute } from "../scene-text.js";
import { ON_OFF, type Words } from "../words.js";

function* mute(muted: boolean, words: Words, unit: Unit, session: Session): Reply {
  const outputs = words.outputs() ?? words.everyOutput();
  request(unit, session, { mutes: outputs.map((output) => ({ output, muted })) });
  yield* tell(unit, session, Topic.Mute, outputs);
}

export const ROUTING_COMMANDS: readonly Command[] = freeze([
  {
    name: "route",
    usage: ["route <input>|none [to] <output>...|all"],
    summary: "show an input on outputs; all means every output that it can reach",
    examples: ["route 3 to 1", "route 2 all", 'route "Game console" to 1 2'],
    completions: ["input", "output"],
    *run(words, unit, session) {
      const input = words.inputOrNone();
      words.skip("to");
      const outputs = words.outputs();
      const ties = outputs?.map((output) => ({ input, output })) ?? tiesToAll(unit.plan, input);
      const first = ties[0].output;
      const outcome = unit.switcher.apply({ ties }, session.connection, () =>
        session.say?.(row(unit, Topic.Route, first)),
      );
      const applied = must<Applied>(unit, outcome);
      if (!session.say) yield row(unit, Topic.Route, first);
      session.connection.reports.remove(Topic.Route, first);
      const isNews = (output: number): boolean =>
        output !== first && (applied.moved.includes(output) || ties.some((tie) => tie.output === output));
      yield* tellChange(unit, session, applied, applied.tied.filter(isNews));
    },
  },
  {
    name: "routes",
    usage: ["routes <input>,<input>..."],
    summary: "give the input numbers of outputs 1, 2 and so on, as one change; 0 unties",
    examples: ["routes 1,2,2,4"],
    long: true,
    *run(words, unit, session) {
      const { plan } = unit;
      const items = words.text("the list of inputs").replaceAll(" ", "").toLowerCase().split(",");
      const scene = emptyScene(plan);
      items.forEach((item, index) => {
        const read = !item.includes("m") && readRoute(plan, scene, index + 1, item);
        if (!read) throw words.misuse("expected numbers with commas between");
        if (read !== true) throw refuse(unit, read);
      });
      const { ties, joins } = changeTo(plan, scene);
      const applied = request(unit, session, { ties, joins });
      yield* tellChange(unit, session, applied, applied.tied);
    },
  },
  {
    name: "mute",
    usage: ["mute <output>...|all"],
    summary: "blank outputs; they keep their routes",
    examples: ["mute 1", "mute all"],
    completions: ["output"],
    run: (words, unit, session) => mute(true, words, unit, session),
  },
  {
    name: "unmute",
    usage: ["unmute <output>...|all"],
    summary: "show muted outputs again",
    examples: ["unmute 1 2"],
    completions: ["output"],
    run: (words, unit, session) => mute(false, words, unit, session),
  },
  {
    name: "gain",
    usage: ["gain <output> <dB>"],
    summary: "set an output's gain: 4 or 6 on an NJW1328, 0 or 6 on an NJW1320",
    examples: ["gain 2 4"],
    completions: ["output", []],
    run: (words, unit, session) =>
      setGain(words, unit, session, outputGain(unit.plan, words.named("output"))),
  },
  {
    name: "standby",
    usage: ["standby on|off"],
    summary: "blank every output and save power; routes are kept",
    examples: ["standby on"],
    completions: [ON_OFF],
    *run(words, unit, session) {
      const standby = words.choice(ON_OFF) === "on" ? STANDBY : AWAKE;
      words.end();
      const applied = request(unit, session, { standby });
      yield* tellChange(unit, session, { ...applied, standby: true });
    },
  },
] satisfies Command[]);

freeze(mute);
