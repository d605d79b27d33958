import { readFileSync } from "node:fs";
import { relative } from "node:path";
import ts from "typescript";
import { ROOT } from "../support/process.js";

const { factory } = ts;

function told(...values) {
  return factory.createExpressionStatement(
    factory.createCallExpression(factory.createIdentifier("profiledCall"), undefined, values),
  );
}

/** Makes each function tell `profiledCall` when it begins and ends. Generators and constructors count as their callers. */
const tellingCalls = (context) => (file) => {
  const visit = (original) => {
    const node = ts.visitEachChild(original, visit, context);
    const { parent } = original;
    if (!ts.isBlock(original) || !ts.isFunctionLike(parent)) return node;
    if (parent.asteriskToken || ts.isConstructorDeclaration(parent)) return node;
    const { line } = file.getLineAndCharacterOfPosition(parent.getStart());
    const name = `${relative(ROOT, file.fileName)}:${line + 1} ${parent.name?.getText() ?? ""}`;
    return factory.createBlock([
      told(factory.createStringLiteral(name.trim())),
      factory.createTryStatement(node, undefined, factory.createBlock([told()])),
    ]);
  };
  return ts.visitNode(file, visit);
};

/** For esbuild. The figures of a profiled firmware are near the true ones, but not the same. */
export const profiling = {
  name: "profiling",
  setup(build) {
    build.initialOptions.banner = { js: "globalThis.profiledCall = () => {};" };
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => {
      if (!/^(app|drivers)\b/.test(relative(ROOT, path))) return undefined;
      const { outputText } = ts.transpileModule(readFileSync(path, "utf8"), {
        fileName: path,
        compilerOptions: { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ES2022 },
        transformers: { before: [tellingCalls] },
      });
      return { contents: outputText, loader: "js" };
    });
  },
};
