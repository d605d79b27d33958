import type { Action } from "../panel-plan.js";
import { actionText, type RemoteKey } from "../settings/remote-keys.js";
import type { Unit } from "../unit.js";
import type { Row } from "./command.js";
import { explain } from "./explain.js";

export function keyText({ protocol, address, command }: RemoteKey): string {
  return `${protocol} ${address} ${command}`;
}

export function keyRow(key: RemoteKey, action: Action): Row {
  return {
    type: "key",
    text: `key ${keyText(key)}: ${actionText(action)}`,
    ...key,
    action: actionText(action),
  };
}

/** How the last learning of a key ended. */
export function lessonRow(unit: Unit): Row {
  const { action, key, refusal } = unit.remoteKeys?.lesson ?? {};
  if (action && key && !refusal) return { ...keyRow(key, action), type: "learnt", learnt: true };
  return {
    text: `no key was learnt: ${refusal ? explain(unit, refusal) : "none was pressed in time"}`,
    learnt: false,
  };
}
