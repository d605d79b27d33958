import { fromBase64, toLatin1 } from "../bytes.js";
import type { Rejection, Request } from "./request.js";

const USER = "admin:";

/**
 * A browser that holds the password sends it for any site's page. Such a page either gives its own origin,
 * or has pointed its own host name at the unit.
 */
export function checkProvenance(
  { headers, path }: Request,
  name: string,
  address = "",
): Rejection | undefined {
  const host = headers.get("host")?.toLowerCase();
  if (host === undefined) return { status: 400, message: "host is missing" };
  // A tunnel or a forwarded port changes the port, and may make the name localhost.
  const asked = host.replace(/\.?(:\d+)?$/, "");
  if (!asked || ![address, name, `${name}.local`, "localhost"].includes(asked))
    return { status: 403, message: "ask for the unit by its address or its .local name" };
  const origin = headers.get("origin")?.toLowerCase();
  const foreign = origin !== undefined && origin !== `http://${host}`;
  // A link from elsewhere may lead to the page, but not to the API.
  if (foreign || (path !== "/" && /^(cross|same)-site$/.test(headers.get("sec-fetch-site") ?? "")))
    return { status: 403, message: "requests from another origin are refused" };
  return undefined;
}

/** The password of Basic authentication. Another user's name gives one that cannot be right. */
export function passwordOf({ headers }: Request): Uint8Array | undefined {
  const encoded = /^basic +(\S+)$/i.exec(headers.get("authorization") ?? "")?.[1];
  const credentials = encoded === undefined ? undefined : fromBase64(encoded);
  if (!credentials) return undefined;
  const known = toLatin1(credentials.subarray(0, USER.length)) === USER;
  return known ? credentials.slice(USER.length) : new Uint8Array(0);
}
