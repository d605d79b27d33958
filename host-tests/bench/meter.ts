const METHODS = "read write close delete setBaud connect disconnect scan configure add remove".split(" ");

/**
 * Wraps a platform so that `enter` is called whenever the firmware starts to run and `leave` whenever it stops,
 * be it at the end of a callback or for a call into the simulated ESP32, which on a device is native code.
 */
export function metered(platform, { enter, leave, beforeCallback, afterCallback }) {
  // The simulated IO calls its own methods too.
  let inNative = false;
  const callback = (inner) =>
    function (value) {
      inNative = false;
      beforeCallback();
      enter();
      inner.call(this, value);
      leave();
      afterCallback();
      inNative = true;
    };
  const withCallbacks = (value) => {
    if (typeof value === "function") return callback(value);
    if (value?.constructor !== Object) return value;
    const names = Object.keys(value).filter((name) => /^on[A-Z]/.test(name) && value[name]);
    if (!names.length) return value;
    return { ...value, ...Object.fromEntries(names.map((name) => [name, callback(value[name])])) };
  };
  const asNative = (method) =>
    function (a, b, c) {
      if (inNative) return method.call(this, a, b, c);
      leave();
      inNative = true;
      try {
        return method.call(this, withCallbacks(a), withCallbacks(b), c);
      } finally {
        inNative = false;
        enter();
      }
    };
  // Under the SDK prototypes are frozen, and an assignment would throw.
  const instance = (object) => {
    for (const name of [...METHODS, Symbol.iterator])
      if (object[name]) Object.defineProperty(object, name, { value: asNative(object[name]) });
    return object;
  };
  const member = (name, value) => {
    if (typeof value !== "function") return value;
    if (!/^[A-Z]/.test(name)) return asNative(value);
    return Object.assign(
      asNative((options) => instance(new value(options))),
      value,
    );
  };
  const members = (holder) =>
    holder && Object.fromEntries(Object.entries(holder).map(([name, value]) => [name, member(name, value)]));
  return {
    ...members(platform),
    network: members(platform.network),
    Timer: members(platform.Timer),
    retained: members(platform.retained),
    keyValue: { open: asNative((options) => instance(platform.keyValue.open(options))) },
  };
}
