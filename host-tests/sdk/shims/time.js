import { machine } from "shims/machine";

export default Object.freeze({
  get ticks() {
    return machine().ticks();
  },
});
