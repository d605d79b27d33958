import type { LinkCondition, Surroundings } from "./interfaces.js";
import type { BrokerCondition, Lan } from "./lan.js";

export type NetworkAction = { readonly do: "network" } & (
  | { readonly what: "link"; readonly condition: LinkCondition }
  | { readonly what: "access-point"; readonly accessPoint?: Surroundings["accessPoint"] }
  | { readonly what: "broker"; readonly condition: BrokerCondition }
  | { readonly what: "publish"; readonly topic: string; readonly payload: string; readonly retain: boolean }
  | { readonly what: "connect"; readonly peer: string; readonly port: number }
  | { readonly what: "send"; readonly peer: string; readonly bytes: string }
  | { readonly what: "stall"; readonly peer: string }
  | { readonly what: "disconnect"; readonly peer: string; readonly how: "end" | "reset" | "vanish" }
);

const ACTION_MS = 100;

function connect(lan: Lan, name: string, port: number): void {
  const { world, peers } = lan;
  peers.get(name)?.reset();
  peers.delete(name);
  const peer = lan.connect(port);
  if (!peer) return world.emit({ type: "tcp", peer: name, closed: "refused" });
  peer.onData = (text) => world.emit({ type: "tcp", peer: name, text });
  peer.onClose = (closed) => world.emit({ type: "tcp", peer: name, closed });
  peers.set(name, peer);
}

/** Sets an action going, and returns how many milliseconds it takes. */
export function beginNetwork(lan: Lan, action: NetworkAction): number {
  switch (action.what) {
    case "link":
      lan.link = action.condition;
      lan.review();
      break;
    case "access-point":
      lan.accessPoint = action.accessPoint;
      lan.review();
      break;
    case "broker":
      lan.setBroker(action.condition);
      break;
    case "publish":
      lan.broker.publish(action.topic, action.payload, action.retain);
      break;
    case "connect":
      connect(lan, action.peer, action.port);
      break;
    default: {
      const peer = lan.peers.get(action.peer);
      if (!peer) lan.world.emit({ type: "tcp", peer: action.peer, closed: "refused" });
      else if (action.what === "send") peer.send(action.bytes);
      else if (action.what === "stall") peer.pause(true);
      else peer[action.how]();
    }
  }
  return ACTION_MS;
}
