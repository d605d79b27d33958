import { existsSync } from "node:fs";
import { join, posix } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

/** Whether an import is followed. Modules are named by their path in the project, less the extension. */
export type ImportFilter = (importer: string, imported: string) => boolean;

export interface Transpiled {
  /** JavaScript by module name, for all that the entry reaches. */
  readonly linked: Map<string, string>;
  /** For each module that was only reached by imports not followed: its exports, all undefined. */
  readonly placeholders: Map<string, string>;
}

interface Module {
  readonly name: string;
  readonly code: string;
  readonly imports: string[];
  readonly exports: string[];
}

function stripTypes(names: string[]): Module[] {
  const { outputFiles, metafile } = buildSync({
    absWorkingDir: ROOT,
    entryPoints: names.map((name) => name + (existsSync(join(ROOT, `${name}.ts`)) ? ".ts" : ".js")),
    outbase: ".",
    outdir: "js",
    format: "esm",
    charset: "utf8",
    tsconfigRaw: { compilerOptions: { verbatimModuleSyntax: true, useDefineForClassFields: true } },
    metafile: true,
    write: false,
  });
  return names.map((name, index) => {
    const { imports, exports } = metafile.outputs[`js/${name}.js`];
    const ours = imports.map(({ path }) => path).filter((path) => path.startsWith("."));
    return {
      name,
      code: outputFiles[index].text,
      imports: ours.map((path) => posix.join(name, "..", path.replace(/\.js$/, ""))),
      exports,
    };
  });
}

/**
 * Turns an entry and what it imports into JavaScript. The SDK would run tsc for each file, which takes minutes.
 * Modules stay apart: a bundler turns constants into variables, and the XS linker gives those RAM.
 */
export function transpile(entry: string, follows: ImportFilter): Transpiled {
  const linked = new Map<string, string>();
  const passedOver = new Set<string>();
  let wanted = [entry];
  while (wanted.length) {
    const reached = new Set<string>();
    for (const { name, code, imports } of stripTypes(wanted)) {
      linked.set(name, code);
      for (const imported of imports) (follows(name, imported) ? reached : passedOver).add(imported);
    }
    wanted = [...reached].filter((name) => !linked.has(name));
  }

  const placeholders = new Map<string, string>();
  for (const { name, exports } of stripTypes([...passedOver].filter((name) => !linked.has(name)))) {
    const bindings = exports.map((exported) => `absent as ${exported}`).join(", ");
    placeholders.set(name, `const absent = undefined;\nexport { ${bindings} };\n`);
  }
  return { linked, placeholders };
}
