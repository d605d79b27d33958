import { Events } from "./events.js";
import { Hardware } from "./hardware/hardware.js";
import { ChipRefresher } from "./hardware/chip-refresher.js";
import { Panel } from "./panel/panel.js";
import type { Plan } from "./plan.js";
import type { Platform } from "./platform.js";
import { Port } from "./ports/port.js";
import type { Message } from "./ports/protocol.js";
import { PROTOCOLS } from "./protocols/registry.js";
import { followPorts } from "./routing/port-follower.js";
import { State } from "./state.js";
import { Switcher } from "./routing/switcher.js";
import { Scheduler } from "./scheduler.js";
import { StateSaver, STATE_KEY } from "./settings/state-saver.js";
import { Presets } from "./settings/presets.js";
import { Settings } from "./settings/settings.js";
import { Store } from "./settings/store.js";
import { Signals } from "./signal/signals.js";
import type { Unit } from "./unit.js";

export interface Firmware {
  /** What a port's protocol says to a client that has just connected. */
  greeting(port: string): Message;
}

/** Boots the firmware: restores the stored state, writes it to the chips, then opens the front ends. */
export function start(plan: Plan, platform: Platform): Firmware {
  const scheduler = new Scheduler(platform);
  const events = new Events();
  const state = new State(plan);
  const hardware = new Hardware(plan, platform, state, scheduler);
  const switcher = new Switcher(plan, state, hardware, events, scheduler);

  const store = new Store(platform, events);
  const settings = new Settings(plan, platform, store, events);
  const presets = new Presets(plan, store, settings, switcher, events);
  for (const key of store.keys()) {
    const payload = key === STATE_KEY ? undefined : store.read(key);
    if (payload && !settings.load(key, payload) && !presets.load(key, payload))
      store.note(`ignored ${key}: it is not known`);
  }
  const stateSaver = new StateSaver(plan, store, switcher, events, scheduler);

  const refresher = new ChipRefresher(plan, hardware, events, scheduler);
  const signals = new Signals({ plan, switcher, settings, stateSaver, events, scheduler }, hardware);
  followPorts(plan, hardware, switcher, scheduler);

  const unit: Unit = {
    plan,
    platform,
    scheduler,
    events,
    hardware,
    switcher,
    store,
    stateSaver,
    settings,
    presets,
    signals,
    selectedOutput: 1,
  };
  new Panel(unit, refresher);
  const ports = plan.ports.map((port) => new Port(unit, port, PROTOCOLS));
  scheduler.afterBlocking = () => {
    for (let i = 0; i < ports.length; i++) ports[i].uart.collect();
  };
  return { greeting: (name) => ports.find((port) => port.plan.name === name)?.greeting ?? "" };
}
