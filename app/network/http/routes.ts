import { freeze } from "../../../drivers/freeze.js";
import type { Caller, Session } from "../../console/command.js";
import { jsonReply } from "../../console/json-reply.js";
import { decodePlainText } from "../../text.js";
import type { Unit } from "../../unit.js";
import type { Config } from "../config.js";
import { servePage } from "../page/serve-page.js";
import type { Request } from "./request.js";
import { head, JSON_TYPE, NO_STORE, rejection, type Response } from "./response.js";
import { stateInJson } from "./state.js";

/** What all requests share. */
export interface Site {
  readonly unit: Unit;
  readonly config: Config;
  /** Changes whenever the state does. */
  readonly revision: number;
  /** The last line that was posted, for commands that must be given twice. */
  previous: string;
}

/** One request that has been let in. */
export interface Visit extends Caller {
  /** Whether it may run a command now. If not, it is woken when it may. */
  takeFloor(): boolean;
}

/** Whether it asks for the state only once that has changed. */
export function awaitsChange({ method, path, query }: Request, { revision }: Site): boolean {
  const since = /(?:^|&)since=(\d+|now)(?:&|$)/.exec(query)?.[1];
  return method === "GET" && path === "/api/state" && (since === "now" || Number(since) === revision);
}

function* getState(_: Request, site: Site): Response {
  yield head(200, JSON_TYPE, NO_STORE);
  yield* stateInJson(site.unit, site.config.name, site.revision);
}

function* postCommand({ body }: Request, site: Site, visit: Visit): Response {
  let end = body.length;
  while (body[end - 1] === 0x0a || body[end - 1] === 0x0d) end--;
  const line = decodePlainText(body.subarray(0, end));
  if (line === undefined)
    return yield rejection({ status: 400, message: "the body must be one line of UTF-8 text" });
  while (!visit.takeFloor()) yield;
  const session: Session = {
    connection: visit,
    json: true,
    trace: "off",
    command: "",
    previous: site.previous,
  };
  yield head(200, JSON_TYPE, NO_STORE);
  yield* jsonReply(line, site.unit, session);
  site.previous = session.previous;
  yield "\n";
}

const ROUTES = freeze([
  { method: "GET", path: "/", respond: servePage },
  { method: "GET", path: "/api/state", respond: getState },
  { method: "POST", path: "/api/command", respond: postCommand },
]);

export function respond(request: Request, site: Site, visit: Visit): Response | string {
  const route = ROUTES.find(({ path }) => path === request.path);
  if (!route) return rejection({ status: 404, message: "there is nothing at that path" });
  const { method } = route;
  if (method !== request.method)
    return rejection({ status: 405, message: `use ${method}` }, `Allow: ${method}`);
  return route.respond(request, site, visit);
}
