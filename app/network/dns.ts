/** The little of DNS messages (RFC 1035) that a unit needs to answer to one `.local` name (RFC 6762). */

const HEADER_BYTES = 12;
const A = 1;
const AAAA = 28;
const NSEC = 47;
const ANY = 255;
const INTERNET = 1;
/** On a record: forget any other of this name. */
const FLUSH = 0x8000;
const AUTHORITATIVE_RESPONSE = 0x8400;
const POINTER = 0xc0;
/** Bounds the time that a message takes, and ends a name that points at itself. */
const MOST_ENTRIES = 16;
const MOST_LABELS = 16;
const TTL_SECONDS = 120;
const ONE_SHOT_TTL_SECONDS = 10;

/** What a message has to do with our name. */
export interface Finding {
  readonly id: number;
  /** It asks for this type of record. */
  readonly asked?: number;
  /** It gives the name this address. */
  readonly claimed?: string;
}

export function encodeName(name: string): number[] {
  return [name, "local", ""].flatMap((label) => [
    label.length,
    ...Array.from(label, (each) => each.charCodeAt(0)),
  ]);
}

function word(value: number): number[] {
  return [value >> 8, value & 0xff];
}

function wordAt(message: Uint8Array, at: number): number {
  return (message[at] << 8) | message[at + 1];
}

function isName(message: Uint8Array, start: number, name: readonly number[]): boolean {
  for (let at = start, matched = 0, labels = 0; labels < MOST_LABELS; labels++) {
    const length = message[at];
    if (length >= POINTER) at = wordAt(message, at) & 0x3fff;
    else if (length !== name[matched++]) return false;
    else if (!length) return true;
    else
      for (const end = ++at + length; at < end; at++) {
        const byte = message[at];
        if ((byte >= 0x41 && byte <= 0x5a ? byte + 0x20 : byte) !== name[matched++]) return false;
      }
  }
  return false;
}

function afterName(message: Uint8Array, start: number): number {
  for (let at = start, labels = 0; labels < MOST_LABELS && at < message.length; labels++) {
    if (message[at] >= POINTER) return at + 2;
    if (!message[at]) return at + 1;
    at += 1 + message[at];
  }
  return message.length;
}

export function examine(message: Uint8Array, name: readonly number[]): Finding {
  const id = wordAt(message, 0);
  const isResponse = message[2] >= 0x80;
  const questions = wordAt(message, 4);
  const entries = Math.min(
    questions + (isResponse ? wordAt(message, 6) + wordAt(message, 10) : 0),
    MOST_ENTRIES,
  );
  for (let index = 0, at = HEADER_BYTES; index < entries; index++) {
    const start = at;
    at = afterName(message, start);
    const type = wordAt(message, at);
    const end = index < questions ? at + 4 : at + 10 + wordAt(message, at + 8);
    if (end > message.length) break;
    if (!isResponse && (type === A || type === AAAA || type === ANY) && isName(message, start, name))
      return { id, asked: type };
    // A record whose time to live is 0 gives the name up.
    const holds = index >= questions && (wordAt(message, at + 4) || wordAt(message, at + 6));
    if (holds && type === A && end === at + 14 && isName(message, start, name))
      return { id, claimed: message.subarray(end - 4, end).join(".") };
    at = end;
  }
  return { id };
}

function record(
  owner: readonly number[],
  type: number,
  flags: number,
  ttl: number,
  data: readonly number[],
): number[] {
  return owner.concat(word(type), word(flags | INTERNET), 0, 0, word(ttl), word(data.length), data);
}

function message(header: readonly number[], body: readonly number[]): Uint8Array {
  return Uint8Array.from(header.flatMap(word).concat(body));
}

/** Asks whether anybody has the name, and says what the unit means to claim. */
export function probe(name: readonly number[], address: readonly number[]): Uint8Array {
  const claim = record([POINTER, HEADER_BYTES], A, 0, TTL_SECONDS, address);
  return message([0, 0, 1, 0, 1, 0], name.concat(word(ANY), word(INTERNET), claim));
}

/**
 * The address, and a record that says there is no IPv6 one, for which a resolver would wait.
 * A plain DNS resolver must be given its `query` back.
 */
export function answer(name: readonly number[], address: readonly number[], query?: Finding): Uint8Array {
  const same = [POINTER, HEADER_BYTES];
  const flags = query ? 0 : FLUSH;
  const ttl = query ? ONE_SHOT_TTL_SECONDS : TTL_SECONDS;
  const question = query ? name.concat(word(query.asked ?? A), word(INTERNET)) : [];
  const own = record(query ? same : name, A, flags, ttl, address);
  const onlyA = record(same, NSEC, flags, ttl, same.concat(0, 1, 0x80 >> A));
  return message(
    [query?.id ?? 0, AUTHORITATIVE_RESPONSE, query ? 1 : 0, 1, 0, 1],
    question.concat(own, onlyA),
  );
}
