import { freeze } from "../../drivers/freeze.js";
import type { FixedAddress, NetworkPlatform } from "../network-platform.js";
import type { Refusal } from "../refusal.js";
import { MODEL_NAMES, PROTOCOL_NAMES } from "../settings/setting-specs.js";
import { hex } from "../text.js";
import type { Unit } from "../unit.js";
import { parseFixedAddress } from "./address.js";
import { readFields, saveFields } from "./records.js";

export const HTTP_PORT = 80;
export const MOST_LISTENERS = 4;
export const IDLE_SECONDS = freeze({ initial: 300, least: 10, most: 86_400 });

export interface Listening {
  readonly port: number;
  readonly protocol: string;
  /** It asks for the password first. */
  readonly login: boolean;
  /** Its sessions start at verbose 0, for programs that take every line for a reply. */
  readonly quiet: boolean;
  readonly model: string;
  /** The output that a single-output protocol acts on. */
  readonly target: number;
}

export function isHostName(text: string): boolean {
  return /^[a-z0-9]([a-z0-9-]{0,30}[a-z0-9])?$/.test(text);
}

function describeListening({ port, protocol, login, quiet, model, target }: Listening): string {
  return [port, protocol, Number(login), model, target, Number(quiet)].join(" ");
}

/** The network's settings. Each is in flash when its setter returns, or refused. */
export class Config {
  /** The same on no two units, whatever they are called. */
  readonly id: string;
  wifi: { readonly name: string; readonly password: string } | undefined;
  /** Without `.local`. */
  name = "";
  /** As it was typed: the address with its mask's length, and the gateway. Empty for DHCP. */
  address: readonly string[] = [];
  idleSeconds = 0;
  listeners: readonly Listening[] = [];
  readonly #unit: Unit;

  constructor(unit: Unit, platform: NetworkPlatform) {
    this.#unit = unit;
    this.id = Array.from(new Uint8Array(platform.mac()), hex).join("").toLowerCase();
    this.load();
  }

  get defaultName(): string {
    return `switchyard-${this.id.slice(-6)}`;
  }

  get fixedAddress(): FixedAddress | undefined {
    const fixed = parseFixedAddress(this.address[0] ?? "", this.address[1] ?? "");
    return typeof fixed === "string" ? undefined : fixed;
  }

  listening(port: number): Listening | undefined {
    return this.listeners.find((listening) => listening.port === port);
  }

  load(): void {
    const unit = this.#unit;
    const [wifi, password = ""] = readFields(unit, "net.wifi");
    const [name = ""] = readFields(unit, "net.name");
    this.wifi = wifi ? { name: wifi, password } : undefined;
    this.name = isHostName(name) ? name : this.defaultName;
    this.address = readFields(unit, "net.address");
    this.idleSeconds = Number(readFields(unit, "net.idle")[0]) || IDLE_SECONDS.initial;
    this.listeners = readFields(unit, "net.listen")
      .map((text) => {
        const [port, protocol, login, model, target, quiet] = text.split(" ");
        return {
          port: Number(port),
          protocol,
          login: login !== "0" || protocol === "console",
          quiet: quiet === "1",
          model: MODEL_NAMES.find((known) => known === model) ?? MODEL_NAMES[0],
          // The board may have lost outputs since.
          target: unit.plan.outputs[Number(target) - 1] ? Number(target) : 1,
        };
      })
      .filter(({ protocol }) => PROTOCOL_NAMES.some((known) => known === protocol));
  }

  /** Without fields, it goes back to the default. */
  set(
    setting: "wifi" | "name" | "address" | "idle" | "listen",
    fields: readonly string[],
  ): Refusal | undefined {
    const refusal = saveFields(this.#unit, `net.${setting}`, fields);
    if (!refusal) this.load();
    return refusal;
  }

  /** Replaces what the port had. */
  setListening(port: number, listening?: Listening): Refusal | undefined {
    const others = this.listeners.filter((other) => other.port !== port);
    const all = listening ? [...others, listening] : others;
    return this.set("listen", all.sort((a, b) => a.port - b.port).map(describeListening));
  }
}
