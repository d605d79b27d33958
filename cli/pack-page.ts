import { createHash } from "node:crypto";
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** The firmware holds one piece in RAM at a time. */
const PIECE_LENGTH = 512;

function pathOf(name: string): string {
  return fileURLToPath(new URL(`../app/network/page/${name}`, import.meta.url));
}

export const PACKED_PATH = pathOf("packed.ts");

function minified(name: string): string {
  const { outputFiles } = buildSync({
    entryPoints: [pathOf(`browser/${name}`)],
    bundle: true,
    minify: true,
    write: false,
    target: ["chrome103", "firefox100", "safari16"],
    tsconfigRaw: {},
  });
  return outputFiles[0].text.trim();
}

function digest(text: string): string {
  return createHash("sha256").update(text).digest("base64");
}

/** The module that holds the unit's page, as one file with its script and style inside. */
export function packedPage(): string {
  const script = minified("main.ts");
  const style = minified("style.css");
  const html = readFileSync(pathOf("browser/index.html"), "utf8")
    .replace(/\s+/g, " ")
    .replace("<style></style>", () => `<style>${style}</style>`)
    .replace("<script></script>", () => `<script>${script}</script>`);
  if (/[^ -~\n]/.test(html)) throw new Error("the page must be ASCII, so that its length is its size");
  const policy =
    `default-src 'none'; script-src 'sha256-${digest(script)}'; style-src 'sha256-${digest(style)}'; ` +
    "connect-src 'self'; img-src data:; base-uri 'none'; form-action 'none'";
  const pieces = html.match(new RegExp(`[^]{1,${PIECE_LENGTH}}`, "g"));
  return [
    "// Written by `npm run page` from the files in browser/.",
    `export const ETAG = ${JSON.stringify(`"${digest(html).slice(0, 16)}"`)};`,
    `export const LENGTH = ${html.length};`,
    `export const POLICY = ${JSON.stringify(policy)};`,
    `export const PIECES: readonly string[] = Object.freeze(${JSON.stringify(pieces, null, 2)});\n`,
  ].join("\n");
}

if (process.argv[1] === fileURLToPath(import.meta.url)) writeFileSync(PACKED_PATH, packedPage());
