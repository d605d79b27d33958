import type { Plan } from "../app/plan.js";
import { LEAST_RECEIVE_BUFFER } from "../app/ports/serial-port.js";
import { mostExportBytes } from "../app/settings/export-size.js";
import { xsMemory } from "../esp32/xs-memory.js";
import { isExpander } from "./catalog.js";
import type { Problems } from "./problems.js";

export interface MemoryUse {
  readonly slots: number;
  readonly chunkBytes: number;
}

/** What a command holds while it runs. */
const RESERVE: MemoryUse = { slots: 350, chunkBytes: 4000 };
/** What a network takes beyond its cost below, which is for ten sessions, the page and MQTT, when it is full. */
const CROWD: MemoryUse = { slots: 1550, chunkBytes: 12_000 };

/** What each thing holds in a unit's fullest state, rounded up from measurements: see docs/figures.md. */
const COSTS: readonly [count: (plan: Plan) => number, slots: number, chunkBytes: number][] = [
  [() => 1, 1200, 7000],
  [({ network }) => (network ? 1 : 0), 2900, 6000],
  [({ remote }) => (remote ? 1 : 0), 200, 500],
  [({ knob }) => (knob ? 1 : 0), 60, 100],
  [({ ports }) => ports.length, 100, 500],
  [({ chips }) => chips.filter(({ part }) => !isExpander(part)).length, 40, 200],
  [({ chips }) => chips.filter(({ part }) => isExpander(part)).length, 90, 300],
  [({ chips }) => chips.flatMap(({ lines }) => Object.keys(lines)).length, 25, 120],
  [({ detectors }) => detectors.length, 100, 200],
  [({ detectors }) => detectors.flatMap(({ inputs }) => inputs.filter(Boolean)).length, 15, 50],
  [({ inputs }) => inputs.length, 0, 150],
  [({ inputs }) => inputs.filter(({ presence }) => presence).length, 65, 130],
  [({ outputs }) => outputs.length, 0, 130],
  [({ outputs }) => outputs.filter(({ canAuto }) => canAuto).length, 12, 100],
  [({ buttons }) => buttons.length, 42, 50],
  [({ leds, pinFollows }) => leds.length + pinFollows.length, 9, 40],
];

export function estimateMemory(plan: Plan): MemoryUse {
  const total = (column: 1 | 2): number => COSTS.reduce((sum, cost) => sum + cost[0](plan) * cost[column], 0);
  return { slots: total(1), chunkBytes: total(2) };
}

/** What a board would be short of with this much more in use, in words. */
function shortage(plan: Plan, ...extras: readonly MemoryUse[]): string | undefined {
  const has = xsMemory(plan.network !== undefined);
  const uses = [estimateMemory(plan), RESERVE, ...extras];
  const demands = [
    { key: "slots", unit: "slots", fix: "buttons, presence lines or expanders" },
    { key: "chunkBytes", unit: "bytes", fix: "inputs or outputs" },
  ] as const;
  for (const { key, unit, fix } of demands) {
    const needed = uses.reduce((sum, use) => sum + use[key], 0);
    if (needed > has[key])
      return `this board needs about ${needed} ${unit} of the ESP32's memory, which has ${has[key]}; use fewer ${fix}`;
  }
  return undefined;
}

/** The console's receive buffer holds a whole export, outside the machine's memory. */
function bufferShortage(plan: Plan): string | undefined {
  const others = plan.ports.filter(({ name, receive }) => name !== "console" && receive !== undefined);
  const needed = mostExportBytes(plan) + others.length * LEAST_RECEIVE_BUFFER;
  const { receiveBytes } = xsMemory(plan.network !== undefined);
  return needed > receiveBytes
    ? `this board's ports need ${needed} bytes of the ESP32's memory, which has ${receiveBytes} for them; use fewer outputs or ports`
    : undefined;
}

/** The firmware's memory is fixed, and a unit that runs out of it restarts. */
export function checkMemory(plan: Plan, problems: Problems): void {
  const always = shortage(plan) ?? bufferShortage(plan);
  const crowded = plan.network && shortage(plan, CROWD);
  if (always) problems.error([], plan.network ? `${always}, or no network` : always);
  else if (crowded)
    problems.warning(["network"], `with every connection in use at once, which can restart it, ${crowded}`);
}
