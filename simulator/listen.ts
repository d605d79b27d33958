import type { AddressInfo, Server } from "node:net";
import { InputError } from "../planner/files.js";

export const LOOPBACK = "127.0.0.1";

/** Returns the port, which the system chooses when `port` is 0. */
export function listenOnLoopback(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.once("error", ({ code, message }: NodeJS.ErrnoException) =>
      reject(
        new InputError(`cannot listen on port ${port}: ${code === "EADDRINUSE" ? "it is in use" : message}`),
      ),
    );
    server.listen(port, LOOPBACK, () => resolve((server.address() as AddressInfo).port));
  });
}
