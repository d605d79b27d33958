import type { FixedAddress } from "../network-platform.js";

/** The four bytes of an IPv4 address. Leading zeros are refused, as lwIP would read them as octal. */
export function parseAddress(text: string): number[] | undefined {
  if (!/^(0|[1-9]\d{0,2})(\.(0|[1-9]\d{0,2})){3}$/.test(text)) return undefined;
  const bytes = text.split(".").map(Number);
  return bytes.every((byte) => byte <= 255) ? bytes : undefined;
}

function toNumber(text: string): number | undefined {
  return parseAddress(text)?.reduce((value, byte) => (value << 8) | byte);
}

/** From `192.168.1.50/24` and a gateway, which may be empty. A string says what is wrong. */
export function parseFixedAddress(text: string, gateway: string): FixedAddress | string {
  const [, address = "", bits = "0"] = /^(.*)\/(\d\d?)$/.exec(text) ?? [];
  const own = toNumber(address);
  if (own === undefined || Number(bits) < 8 || Number(bits) > 30)
    return "give the address with the length of its mask, 8 to 30, as in 192.168.1.50/24";
  const mask = -1 << (32 - Number(bits));
  const first = own >>> 24;
  if (!(own & ~mask) || (own | mask) === -1 || !first || first === 127 || first >= 224)
    return `${address} cannot be the address of one device`;
  const router = toNumber(gateway);
  if (gateway && (router === undefined || router === own || (router ^ own) & mask))
    return "the gateway must be another address on the same network";
  return {
    address,
    mask: [24, 16, 8, 0].map((shift) => (mask >>> shift) & 0xff).join("."),
    gateway: gateway || "0.0.0.0",
  };
}
