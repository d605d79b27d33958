import { register } from "node:module";

// `npm run typecheck` checks the source; tests carry no types.
process.env.TS_NODE_TRANSPILE_ONLY = "true";
process.env.TS_NODE_COMPILER_OPTIONS = JSON.stringify({ module: "esnext", moduleResolution: "bundler" });
register("./cached-ts-node.js", import.meta.url);
