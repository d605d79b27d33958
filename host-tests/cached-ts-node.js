// Module hooks: ts-node, with what it compiles kept on disk. Compiling takes longer than most tests.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";

const CACHE = new URL("../node_modules/.cache/host-tests/", import.meta.url);

export function resolve(specifier, context, nextResolve) {
  const isLocal = specifier.startsWith(".") && specifier.endsWith(".js") && context.parentURL;
  const source = isLocal && new URL(specifier.replace(/js$/, "ts"), context.parentURL);
  return nextResolve(source && existsSync(source) ? source.href : specifier, context);
}

export async function load(url, context, nextLoad) {
  if (!url.endsWith(".ts")) return nextLoad(url, context);
  const hash = createHash("sha256")
    .update(url)
    .update(readFileSync(new URL(url)));
  const cached = new URL(hash.digest("hex"), CACHE);
  if (!existsSync(cached)) {
    const tsNode = await import("ts-node/esm");
    const { source } = await tsNode.load(url, { ...context, format: "module" }, nextLoad);
    // Renamed into place, so that another process never reads half of it.
    const draft = new URL(`${cached}.${process.pid}`);
    mkdirSync(CACHE, { recursive: true });
    writeFileSync(draft, source);
    renameSync(draft, cached);
  }
  return { format: "module", source: readFileSync(cached), shortCircuit: true };
}
