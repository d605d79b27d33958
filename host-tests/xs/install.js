import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { WORKER } from "./worker-path.js";

if (!existsSync(WORKER)) {
  console.error("Compiling the XS engine. This takes about a minute, once, and needs make and a C compiler.");
  execFileSync("npm", ["ci", "--loglevel=error"], {
    cwd: new URL(".", import.meta.url),
    stdio: ["ignore", 2, 2],
  });
}
