/** IO that only records, as another application might give a driver. */
export function bench() {
  const b = {
    writes: [],
    pinWrites: [],
    levels: {},
    open: new Set(),
    answer: [],
    failing: false,
    timers: [],
  };
  class I2C {
    constructor(options) {
      b.options = options;
      b.open.add(this);
    }
    write(bytes) {
      if (b.failing) throw new Error("write failed");
      b.writes.push([...bytes]);
    }
    read(into) {
      into.set(b.answer);
    }
    close() {
      b.open.delete(this);
    }
  }
  class Digital {
    static Input = 0;
    static Output = 8;
    constructor({ pin, mode, initialValue }) {
      if (pin > 39) throw new Error("invalid pin");
      this.pin = pin;
      if (mode === 8) b.levels[pin] = initialValue;
      b.open.add(this);
    }
    read() {
      return b.levels[this.pin];
    }
    write(level) {
      b.pinWrites.push([this.pin, (b.levels[this.pin] = level)]);
    }
    close() {
      b.open.delete(this);
    }
  }
  return Object.assign(b, {
    i2c: { io: I2C, data: 21, clock: 22 },
    pin: (pin, more) => ({ io: Digital, pin, ...more }),
    timer: { set: (callback) => b.timers.push(callback), clear: () => b.timers.pop() },
    tick: () => b.timers.shift()(),
    sent(action) {
      b.writes = [];
      action();
      return b.writes;
    },
  });
}
