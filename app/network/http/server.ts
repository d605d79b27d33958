import type { Unit } from "../../unit.js";
import { Topic, type Applied, type Notice } from "../../events.js";
import { Clients, type Client } from "../clients.js";
import type { Config } from "../config.js";
import type { NetworkContext } from "../context.js";
import type { Socket } from "../socket.js";
import { Exchange, turnAway, type Server } from "./exchange.js";

export const MOST_EXCHANGES = 5;

/** Port 80. The SDK's own server is not used, as it has no limits and no time-outs. */
export class HttpServer implements Server {
  readonly context: NetworkContext;
  readonly clients: Clients<Client>;
  /** It starts at random, so that a page also notices a restart. */
  revision: number;
  previous = "";

  constructor(context: NetworkContext) {
    this.context = context;
    this.clients = new Clients(context.unit.scheduler, MOST_EXCHANGES);
    this.revision = new Uint32Array(context.platform.random(4))[0] >>> 3;
  }

  get unit(): Unit {
    return this.context.unit;
  }

  get config(): Config {
    return this.context.config;
  }

  accept(socket: Socket): void {
    if (this.clients.makeRoom()) this.clients.add(new Exchange(this, socket));
    else turnAway(this.unit, socket);
  }

  hear({ topic }: Applied | Notice): void {
    if (topic !== Topic.Search && topic !== Topic.Supply) this.revision++;
  }
}
