import type { Plan } from "../app/plan.js";
import { xsMemory } from "../esp32/xs-memory.js";
import { isExpander } from "./catalog.js";
import type { Problems } from "./problems.js";

export interface MemoryUse {
  readonly slots: number;
  readonly chunkBytes: number;
}

/** The rest is for the garbage that a command makes, between two collections. */
const USABLE = 0.85;

/** What each thing holds in a unit's fullest state, rounded up from measurements: see docs/figures.md. */
const COSTS: readonly [count: (plan: Plan) => number, slots: number, chunkBytes: number][] = [
  [() => 1, 1200, 9000],
  [({ network }) => (network ? 1 : 0), 700, 6000],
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

/** The firmware's memory is fixed, and a unit that runs out of it restarts. */
export function checkMemory(plan: Plan, problems: Problems): void {
  const { slots, chunkBytes } = estimateMemory(plan);
  const has = xsMemory(plan.network !== undefined);
  const demands = [
    { needed: slots, most: has.slots * USABLE, what: "slots", fix: "buttons, presence lines or expanders" },
    { needed: chunkBytes, most: has.chunkBytes * USABLE, what: "bytes", fix: "inputs or outputs" },
  ];
  const excess = demands.find(({ needed, most }) => needed > most);
  if (!excess) return;
  problems.error(
    [],
    `this board needs about ${excess.needed} ${excess.what} of the ESP32's memory, which has room for ${Math.floor(excess.most)}; use fewer ${excess.fix}${plan.network ? ", or no network" : ""}`,
  );
}
