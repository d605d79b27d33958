import { freeze } from "../../drivers/freeze.js";
import type { NetworkPlatform } from "../network-platform.js";
import type { Refusal } from "../refusal.js";
import type { Unit } from "../unit.js";
import { concat } from "./bytes.js";

/** The record is the number of rounds in two bytes, the salt and the hash. */
const KEY = "net.password";
const SALT_BYTES = 16;
const HASH_BYTES = 32;
const ROUNDS = 1000;
const ROUNDS_A_STEP = 10;
const BLOCK_BYTES = 64;

export const MAX_PASSWORD_BYTES = BLOCK_BYTES;

/** Work that takes a few milliseconds at each step. */
export type Slow<T> = Generator<undefined, T>;

/** PBKDF2 with HMAC-SHA-256 (RFC 8018), for a password that fits in one block. */
function* derive(
  platform: NetworkPlatform,
  password: Uint8Array,
  salt: Uint8Array,
  rounds: number,
): Slow<Uint8Array> {
  const inner = new Uint8Array(BLOCK_BYTES + HASH_BYTES);
  const outer = new Uint8Array(BLOCK_BYTES + HASH_BYTES);
  for (let i = 0; i < BLOCK_BYTES; i++) {
    inner[i] = (password[i] ?? 0) ^ 0x36;
    outer[i] = (password[i] ?? 0) ^ 0x5c;
  }
  const sum = new Int32Array(HASH_BYTES / 4);
  let message = concat(inner.subarray(0, BLOCK_BYTES), concat(salt, Uint8Array.of(0, 0, 0, 1)));
  for (let round = 1; round <= rounds; round++) {
    outer.set(new Uint8Array(platform.sha256(message)), BLOCK_BYTES);
    const digest = platform.sha256(outer);
    const words = new Int32Array(digest);
    for (let i = 0; i < words.length; i++) sum[i] ^= words[i];
    inner.set(new Uint8Array(digest), BLOCK_BYTES);
    message = inner;
    if (round % ROUNDS_A_STEP === 0) yield;
  }
  return new Uint8Array(sum.buffer);
}

/** It takes as long wherever they differ. */
function isSame(a: Uint8Array, b: Uint8Array): boolean {
  let difference = 0;
  for (let i = 0; i < HASH_BYTES; i++) difference |= a[i] ^ b[i];
  return !difference;
}

/** The unit's one password, of which only a salted hash is kept. */
export class Password {
  /** Counts the changes, so that a login can be known to be out of date. */
  generation = 0;
  readonly #unit: Unit;
  readonly #platform: NetworkPlatform;
  #record: Uint8Array | undefined;
  /** A quick hash, in RAM only, once the password has been seen. Every request of the page brings it again. */
  #quick: Uint8Array | undefined;

  constructor(unit: Unit, platform: NetworkPlatform) {
    this.#unit = unit;
    this.#platform = platform;
    this.load();
  }

  get isSet(): boolean {
    return this.#record !== undefined;
  }

  load(): void {
    const record = this.#unit.store.read(KEY);
    const sound = record?.length === 2 + SALT_BYTES + HASH_BYTES ? record : undefined;
    if (sound?.join() === this.#record?.join()) return;
    this.#record = sound;
    this.#quick = undefined;
    this.generation++;
  }

  *set(password: Uint8Array): Slow<Refusal | undefined> {
    const salt = new Uint8Array(this.#platform.random(SALT_BYTES));
    const hash = yield* derive(this.#platform, password, salt, ROUNDS);
    const refusal = this.#save(concat(Uint8Array.of(ROUNDS >> 8, ROUNDS & 0xff), concat(salt, hash)));
    if (!refusal) this.#quick = this.#quickHash(salt, password);
    return refusal;
  }

  clear(): Refusal | undefined {
    return this.#save(undefined);
  }

  *matches(guess: Uint8Array): Slow<boolean> {
    const record = this.#record;
    // HMAC pads its key with zeros, so it cannot tell a guess that ends in them.
    if (!record || guess.length > MAX_PASSWORD_BYTES || guess.includes(0)) return false;
    const salt = record.subarray(2, 2 + SALT_BYTES);
    const quick = this.#quickHash(salt, guess);
    if (this.#quick) return isSame(quick, this.#quick);
    const hash = yield* derive(this.#platform, guess, salt, (record[0] << 8) | record[1]);
    if (record !== this.#record || !isSame(hash, record.subarray(-HASH_BYTES))) return false;
    this.#quick = quick;
    return true;
  }

  #save(record: Uint8Array | undefined): Refusal | undefined {
    const refusal = this.#unit.store.save(KEY, record);
    if (!refusal) this.load();
    return refusal;
  }

  #quickHash(salt: Uint8Array, password: Uint8Array): Uint8Array {
    return new Uint8Array(this.#platform.sha256(concat(salt, password)));
  }
}

freeze([derive, Password]);
