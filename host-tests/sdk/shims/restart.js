import { machine } from "shims/machine";

export function reserveStackForCrash() {}

export function lastCrash() {
  return machine().crash;
}

export function restart() {
  machine().restart();
}

export const retained = Object.freeze({
  read: () => machine().retained.read(),
  write: (value) => machine().retained.write(value),
});
