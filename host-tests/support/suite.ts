import { readdirSync } from "node:fs";

/** Runs the test files of some folders in this process. One for each file would cost more than its tests do. */
export async function runFolders(...folders) {
  for (const folder of folders) {
    const url = new URL(`../${folder}/`, import.meta.url);
    const names = readdirSync(url, { recursive: true }).filter((name) => name.endsWith(".test.ts"));
    for (const name of names.sort()) await import(new URL(name, url).href);
  }
}
