import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { writeApplication } from "../../cli/application.js";
import { ROOT } from "../../cli/transpile.js";
import { buildApplication } from "../../cli/build.js";
import { findSdk } from "../../cli/sdk.js";

const OUT = join(ROOT, "build", "check-chip");
const FLASH_BYTES = 4 * 2 ** 20;
/** From the SDK's partition table. */
const NVS = { offset: 0x9000, pages: 6, pageBytes: 4096 };

/** Builds as `switchyard build` does, from the given entry, and lays the products out as `flash` would. */
export function buildImage(loaded, entry) {
  const manifest = writeApplication(join(OUT, "switchyard"), loaded, entry);
  const { image, project } = buildApplication(findSdk(), manifest, OUT, { quiet: true });
  const read = (name) => readFileSync(join(project, "build", name));
  const flash = Buffer.alloc(FLASH_BYTES, 0xff);
  for (const [offset, name] of Object.entries(JSON.parse(read("flasher_args.json")).flash_files))
    read(name).copy(flash, Number(offset));
  return {
    size: readFileSync(image).length,
    symbols: readFileSync(image.replace(/bin$/, "sym"), "utf8"),
    /** Returns the path of a module's flash, fresh from the programmer. */
    program(edit) {
      const contents = Buffer.from(flash);
      edit?.(contents.subarray(NVS.offset, NVS.offset + NVS.pages * NVS.pageBytes));
      writeFileSync(join(OUT, "flash.bin"), contents);
      return join(OUT, "flash.bin");
    },
  };
}

/** NVS numbers its pages as it starts them. Each one after the fifth costs an erase, to keep a page free. */
export function pageErases(flashFile) {
  const flash = readFileSync(flashFile);
  const numbers = Array.from({ length: NVS.pages }, (_, page) =>
    flash.readInt32LE(NVS.offset + page * NVS.pageBytes + 4),
  );
  return Math.max(0, Math.max(...numbers) + 1 - (NVS.pages - 1));
}
