import type { Deadline } from "../deadline.js";
import { Topic } from "../events.js";
import type { UDP } from "../network-platform.js";
import { parseAddress } from "./address.js";
import type { NetworkContext } from "./context.js";
import { answer, encodeName, examine, probe } from "./dns.js";

const GROUP = "224.0.0.251";
const PORT = 5353;
const PROBES = 3;
const PROBE_MS = 250;
const ANNOUNCEMENTS = 2;
/** The least time between two answers to the whole group. */
const ANSWER_MS = 1000;
const RETRY_MS = 60_000;
/** Any more that wait are dropped unread, and their senders will ask again. */
const MESSAGES_A_CALLBACK = 3;

/**
 * Answers to the unit's `.local` name, unless another device has it. The SDK's responder is not used:
 * one malformed message makes its parser throw where nothing can catch, or loop for ever.
 */
export class LocalName {
  /** Another device answers to the name. */
  taken = false;
  readonly #context: NetworkContext;
  readonly #timer: Deadline;
  #udp: UDP | undefined;
  #name = "";
  #encodedName: readonly number[] = [];
  #address: string | undefined;
  /** How many probes and then announcements have been sent. */
  #sent = 0;
  #answeredAt = -Infinity;

  constructor(context: NetworkContext) {
    this.#context = context;
    this.#timer = context.unit.scheduler.deadline(() => this.#speak());
  }

  /** Without an address, it falls silent. */
  claim(name: string, address: string | undefined): void {
    if (name === this.#name && address === this.#address) return;
    const { platform, unit } = this.#context;
    this.#udp?.remove(GROUP);
    this.#udp?.close();
    this.#udp = undefined;
    this.#timer.cancel();
    this.#name = name;
    this.#address = address;
    this.#sent = 0;
    this.taken = false;
    if (!address) return;
    this.#encodedName = encodeName(name);
    this.#udp = new platform.UDP({
      port: PORT,
      timeToLive: 255,
      onReadable: () => unit.scheduler.guard(() => this.#read()),
    });
    this.#udp.add(GROUP);
    this.#timer.after(this.#jitter());
  }

  /** Units that were turned on together must not speak together. */
  #jitter(): number {
    return new Uint8Array(this.#context.platform.random(1))[0];
  }

  #speak(): void {
    const address = parseAddress(this.#address ?? "") ?? [];
    if (this.#sent++ < PROBES) {
      this.#send(probe(this.#encodedName, address));
      return this.#timer.after(PROBE_MS);
    }
    this.#send(answer(this.#encodedName, address));
    this.#answeredAt = this.#context.unit.scheduler.now();
    if (this.#sent < PROBES + ANNOUNCEMENTS) this.#timer.after(ANSWER_MS);
    this.#setTaken(false);
  }

  #read(): void {
    for (let count = 0, message = this.#udp?.read(); message; message = this.#udp?.read()) {
      if (++count > MESSAGES_A_CALLBACK) continue;
      const finding = examine(new Uint8Array(message), this.#encodedName);
      if (finding.claimed && finding.claimed !== this.#address) this.#yieldName();
      if (!finding.asked || this.#sent <= PROBES) continue;
      if (message.port === PORT)
        this.#timer.within(this.#answeredAt + ANSWER_MS - this.#context.unit.scheduler.now());
      else
        this.#send(
          answer(this.#encodedName, parseAddress(this.#address ?? "") ?? [], finding),
          message.address,
          message.port,
        );
    }
  }

  /** A name that it already holds is only probed for again, so that the newcomer is the one to give way. */
  #yieldName(): void {
    const held = this.#sent > PROBES;
    this.#sent = 0;
    this.#timer.after((held ? 0 : RETRY_MS) + this.#jitter());
    if (!held) this.#setTaken(true);
  }

  #setTaken(taken: boolean): void {
    if (taken === this.taken) return;
    this.taken = taken;
    this.#context.unit.events.notify(Topic.Network);
  }

  #send(message: Uint8Array, address = GROUP, port = PORT): void {
    try {
      this.#udp?.write(message, address, port);
    } catch {
      // Datagrams may be lost, and this one was.
    }
  }
}
