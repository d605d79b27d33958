import type { RemoteKey } from "../../settings/remote-keys.js";

/** A key, or NEC's word that the last one is still down. An RC5 remote flips `toggle` at each press. */
export type Frame = (RemoteKey & { readonly toggle?: number }) | "repeat";

const NEC_UNIT_US = 562.5;
const NEC_BITS = 32;
const RC5_HALF_BIT_US = 889;
const RC5_BITS = 14;
/** A receiver starts and ends a mark a few cycles of the carrier out, on top of the error of the remote's clock. */
const SLACK_US = 100;

function isAbout(time: number, expected: number): boolean {
  return Math.abs(time - expected) <= expected / 4 + SLACK_US;
}

/** A leader, then bits as the length of a space, lowest first: the address, the command, each with its inverse. */
function decodeNec(times: Uint16Array): Frame | undefined {
  const lasts = (index: number, units: number): boolean => isAbout(times[index], units * NEC_UNIT_US);
  if (!lasts(times.length - 1, 1)) return undefined;
  if (times.length === 3) return lasts(1, 4) ? "repeat" : undefined;
  if (times.length !== 2 * NEC_BITS + 3 || !lasts(1, 8)) return undefined;
  const bytes = new Uint8Array(NEC_BITS / 8);
  for (let bit = 0; bit < NEC_BITS; bit++) {
    const mark = 2 * bit + 2;
    const isOne = lasts(mark + 1, 3);
    if (!lasts(mark, 1) || !(isOne || lasts(mark + 1, 1))) return undefined;
    if (isOne) bytes[bit >> 3] |= 1 << (bit & 7);
  }
  const [low, high, command, inverse] = bytes;
  if (command + inverse !== 0xff) return undefined;
  // Extended NEC gives up the address's inverse for eight more bits.
  return { protocol: "nec", address: low + high === 0xff ? low : low | (high << 8), command };
}

/** Manchester code, highest bit first: a start bit, the command's seventh bit inverted, toggle, address, command. */
function decodeRc5(times: Uint16Array): Frame | undefined {
  // A 1 is a space and then a mark, so the burst begins in the middle of the start bit.
  let halves = 1;
  let code = 1;
  for (let index = 0; index < times.length; index++) {
    const isLong = isAbout(times[index], 2 * RC5_HALF_BIT_US);
    // The middle of every bit has an edge, so a long time can only begin at one.
    if (isLong ? halves % 2 === 0 : !isAbout(times[index], RC5_HALF_BIT_US)) return undefined;
    halves += isLong ? 2 : 1;
    if (halves % 2) code = (code << 1) | (index & 1);
  }
  if (Math.ceil(halves / 2) !== RC5_BITS) return undefined;
  const command = (code & 0x3f) | (code & (1 << 12) ? 0 : 0x40);
  return { protocol: "rc5", address: (code >> 6) & 0x1f, command, toggle: (code >> 11) & 1 };
}

/** `times` are the microseconds of a mark, a space, a mark and so on. Anything else than a whole frame gives nothing. */
export function decode(times: Uint16Array): Frame | undefined {
  return isAbout(times[0], 16 * NEC_UNIT_US) ? decodeNec(times) : decodeRc5(times);
}
