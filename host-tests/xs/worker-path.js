import { fileURLToPath } from "node:url";

const platform = process.platform === "darwin" ? "mac" : "lin";

export const WORKER = fileURLToPath(
  new URL(
    `node_modules/@agoric/xsnap/xsnap-native/xsnap/build/bin/${platform}/release/xsnap-worker`,
    import.meta.url,
  ),
);
