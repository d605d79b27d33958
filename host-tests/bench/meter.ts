/** Makes wrappers that call `leave` before a method and `enter` after it. */
export function metering({ enter, leave }) {
  // The simulated IO calls its own methods too.
  let depth = 0;
  return (method) =>
    function (a, b, c) {
      if (!depth++) leave();
      try {
        return method.call(this, a, b, c);
      } finally {
        if (!--depth) enter();
      }
    };
}

/**
 * Wraps a platform so that `enter` is called whenever the firmware starts to run and `leave` whenever it stops,
 * be it at the end of a callback or for a call into the simulated ESP32, which on a device is native code.
 */
export function metered(platform, { enter, leave, beforeCallback, afterCallback }) {
  const outside = metering({ enter, leave });
  const callback = (inner) => (value) => {
    beforeCallback();
    enter();
    inner(value);
    leave();
    afterCallback();
  };
  const wrapMethods = (target, source, names) => {
    for (const name of names) if (source[name]) target[name] = outside(source[name]);
    return target;
  };
  function wrapClass(Inner) {
    const Outer = outside(
      (options) =>
        new Inner(options.onWritable ? { ...options, onWritable: callback(options.onWritable) } : options),
    );
    wrapMethods(Inner.prototype, Inner.prototype, ["read", "write", "close"]);
    return Object.assign(Outer, Inner);
  }
  function open(options) {
    const store = platform.keyValue.open(options);
    return wrapMethods({}, store, ["read", "write", "delete", Symbol.iterator]);
  }
  const Timer = wrapMethods({}, platform.Timer, ["schedule", "clear"]);
  Timer.set = outside((inner, delay, repeat) => platform.Timer.set(callback(inner), delay, repeat));
  return {
    ...platform,
    I2C: wrapClass(platform.I2C),
    Digital: wrapClass(platform.Digital),
    Serial: wrapClass(platform.Serial),
    PulseCount: wrapClass(platform.PulseCount),
    Timer,
    keyValue: { open },
    ticks: outside(platform.ticks),
    encode: outside(platform.encode),
  };
}
