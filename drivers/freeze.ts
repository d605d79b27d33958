/** The linker freezes a class's prototype by itself, but not that of a generator, be it a function or a method. */
function freezePrototype(prototype: object | undefined): void {
  if (!prototype || Object.isFrozen(prototype)) return;
  Object.freeze(prototype);
  for (const { value } of Object.values(Object.getOwnPropertyDescriptors(prototype)))
    if (typeof value === "function") freeze(value);
}

/** Freezes deeply, so that a preloaded table stays in flash and costs no RAM. */
export function freeze<const T>(value: T): T {
  if (typeof value === "function") freezePrototype(value.prototype as object | undefined);
  else if (typeof value === "object" && value !== null) {
    for (const member of Object.values(value)) freeze(member);
    Object.freeze(value);
  }
  return value;
}
