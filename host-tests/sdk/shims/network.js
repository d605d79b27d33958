import { machine } from "shims/machine";

export const network = new Proxy({}, { get: (_, name) => machine().network[name] });
