import { machine } from "shims/machine";

export default Object.freeze({
  set: (callback, delay, repeat) => machine().Timer.set(callback, delay, repeat),
  schedule: (timer, delay, repeat) => machine().Timer.schedule(timer, delay, repeat),
  clear: (timer) => machine().Timer.clear(timer),
});
