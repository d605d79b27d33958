// The modules beside this one stand in for the SDK's, so that the real main.ts runs on the simulated ESP32.

export function machine() {
  return globalThis.simulatedPlatform;
}

/** A class whose instances are those of the simulated ESP32's class of that name. */
export function ioClass(name, statics) {
  function IO(options) {
    return new (machine()[name])(options);
  }
  return Object.freeze(Object.assign(IO, statics));
}
