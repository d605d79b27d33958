import { freeze } from "../../../drivers/freeze.js";
import { Topic } from "../../events.js";
import { hex, range, toAscii } from "../../text.js";
import type { Unit } from "../../unit.js";
import { PRODUCT, VERSION } from "../../version.js";
import { CommandError } from "../command-error.js";
import type { Command, Reply, Session } from "../command.js";
import { chipLabel } from "../explain.js";
import { takeTurns } from "../requests.js";
import { row } from "../rows.js";
import { safeModeRow, storageNotes } from "../welcome.js";
import { ON_OFF } from "../words.js";

const TRACES = freeze(["on", "all", "off"]);
/** Scanners skip the reserved addresses below 0x08, but an NCS6416 can sit at 0x03. */
const FIRST_ADDRESS = 0x03;
const LAST_ADDRESS = 0x77;
const PROBES_A_TURN = 9;

function duration(ms: number): string {
  const seconds = Math.floor(ms / 1000);
  const clock = [Math.floor(seconds / 3600) % 24, Math.floor(seconds / 60) % 60, seconds % 60];
  return `${Math.floor(seconds / 86_400)} d ${clock.map((part) => String(part).padStart(2, "0")).join(":")}`;
}

function* scanBus(unit: Unit, session: Session, bus: number): Reply {
  const expected = unit.plan.chips.filter(({ i2c }) => i2c?.bus === bus);
  const found: number[] = [];
  for (let first = FIRST_ADDRESS; first <= LAST_ADDRESS; first += PROBES_A_TURN) {
    const unpowered = unit.hardware.chips
      .filter((chip) => chip.plan.i2c?.bus === bus && !chip.checkPower())
      .map((chip) => chip.plan.i2c?.address);
    const addresses = range(first, PROBES_A_TURN).filter(
      (address) => address <= LAST_ADDRESS && !unpowered.includes(address),
    );
    const answers = unit.hardware.buses[bus].probe(addresses);
    if (!answers) throw new CommandError(`bus ${bus} is stuck: SDA stays low`, "stuck");
    found.push(...answers);
    yield* takeTurns(session);
  }
  const addresses = new Set([...found, ...expected.map(({ i2c }) => i2c?.address ?? 0)]);
  for (const address of [...addresses].sort((a, b) => a - b)) {
    const chip = expected.find(({ i2c }) => i2c?.address === address)?.id;
    const answers = found.includes(address);
    const text = `bus ${bus} 0x${hex(address)}: ${chip ?? "not in the board file"}${answers ? "" : " does not answer"}`;
    yield { type: "device", text, bus, address, chip, answers };
  }
}

export const DIAGNOSTIC_COMMANDS: readonly Command[] = freeze([
  {
    name: "diagnose",
    usage: ["diagnose"],
    summary: "show uptime, the last restart, the last internal error and fault counts",
    examples: ["diagnose"],
    *run(words, unit) {
      const { scheduler, hardware, platform, plan, restarts, store } = unit;
      const { lastError, errorCount } = scheduler;
      const uptime = scheduler.now();
      words.end();
      yield {
        type: "version",
        text: `${PRODUCT} ${VERSION} on ${plan.name}`,
        version: VERSION,
        board: plan.name,
      };
      yield { type: "uptime", text: `uptime: ${duration(uptime)}`, ms: uptime };
      yield {
        type: "restart",
        text: `last restart: ${platform.restartReason}${restarts.fault ? ` (${restarts.fault})` : ""}`,
        reason: platform.restartReason,
        fault: restarts.fault,
      };
      if (unit.safeMode) yield safeModeRow();
      if (store.erased) {
        const reset = row(unit, Topic.Erased);
        yield { ...reset, text: `at ${duration(store.erased.at)}, ${reset.text}`, ms: store.erased.at };
      }
      const last = lastError ? `; the last at ${duration(lastError.at)}: ${toAscii(lastError.message)}` : "";
      yield { type: "errors", text: `internal errors: ${errorCount || "none"}${last}`, count: errorCount };
      for (const { index, plan, culprit, faultCount } of hardware.chips) {
        const text = `${chipLabel(unit, index)}: ${culprit ? "does not answer" : "ok"}, faults: ${faultCount}`;
        yield { type: "chip", text, chip: plan.id, answers: !culprit, faults: faultCount };
      }
      for (const [bus, { stuckCount, plan }] of hardware.buses.entries())
        yield {
          type: "bus",
          text: `bus ${bus}: ${plan.hz / 1000} kHz, found stuck: ${stuckCount}`,
          bus,
          stuck: stuckCount,
        };
      yield* unit.extension?.diagnose() ?? [];
      const waiting = store.waitingCount;
      if (waiting)
        yield { type: "flash", text: `records that wait their turn for flash: ${waiting}`, waiting };
      yield* storageNotes(unit);
    },
  },
  {
    name: "scan",
    usage: ["scan"],
    summary: "list what answers on each I2C bus, from 0x03 to 0x77",
    examples: ["scan"],
    *run(words, unit, session) {
      words.end();
      if (!unit.hardware.buses.length) yield { text: "this board has no I2C bus" };
      for (let bus = 0; bus < unit.hardware.buses.length; bus++) yield* scanBus(unit, session, bus);
    },
  },
  {
    name: "registers",
    usage: ["registers"],
    summary: "show the bytes last written to each chip; none can be read back",
    examples: ["registers"],
    *run(words, unit) {
      words.end();
      for (const { index, plan, registers } of unit.hardware.chips) {
        if (registers?.length === 0) continue;
        const text = `${chipLabel(unit, index)}: ${registers?.map(hex).join(" ") ?? "unknown"}`;
        yield { type: "registers", text, chip: plan.id, bytes: registers ?? null };
      }
    },
  },
  {
    name: "trace",
    usage: ["trace on|all|off"],
    summary: "print the bus transfers of each change, or all of them",
    examples: ["trace on"],
    completions: [TRACES],
    *run(words, _, session) {
      const trace = words.choice(TRACES);
      words.end();
      session.trace = trace;
      yield { text: `trace: ${trace}` };
    },
  },
  {
    name: "json",
    usage: ["json on|off"],
    summary: "answer with one JSON object for each reply and event, without echo or prompt",
    examples: ["json on"],
    completions: [ON_OFF],
    *run(words, _, session) {
      const json = words.choice(ON_OFF);
      words.end();
      session.json = json === "on";
      yield { text: `json: ${json}` };
    },
  },
] satisfies Command[]);

freeze(scanBus);
