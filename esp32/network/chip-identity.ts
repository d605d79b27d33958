export function mac(this: unknown): ArrayBuffer {
  return native<ArrayBuffer>("identity_mac").call(this);
}

export function random(this: unknown, count: number): ArrayBuffer {
  return native<ArrayBuffer>("identity_random").call(this, count);
}
