import { machine } from "shims/machine";

export default function getResetReason() {
  return { string: machine().restartReason };
}
