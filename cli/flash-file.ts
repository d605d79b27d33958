import { existsSync, renameSync, writeFileSync } from "node:fs";
import { z } from "zod";
import { causeOf, InputError, readText } from "../planner/files.js";
import { Flash } from "../simulator/esp32/flash.js";

const MAX_FILE_BYTES = 256 * 1024;
const FORMAT = "switchyard-flash";

const flashFile = z.object({
  format: z.literal(FORMAT),
  records: z.record(z.string().regex(/^[^/]{1,15}\/.{1,15}$/), z.string().regex(/^([0-9a-f]{2})*$/i)),
});

/** A missing or empty file is a blank flash. Any other file is refused, and left as it is. */
export function readFlash(path: string): Flash {
  const text = existsSync(path) ? readText(path, MAX_FILE_BYTES) : "";
  if (!text.trim()) return new Flash();
  try {
    const { records } = flashFile.parse(JSON.parse(text));
    return new Flash(Object.entries(records).map(([key, hex]) => [key, [...Buffer.from(hex, "hex")]]));
  } catch {
    throw new InputError(
      `${path} is not a flash file of this simulator, or is damaged; name another file, or remove this one`,
    );
  }
}

export function writeFlash(path: string, flash: Flash): void {
  const records = Object.fromEntries(
    [...flash.records].map(([key, bytes]) => [key, Buffer.from(bytes).toString("hex")]),
  );
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, `${JSON.stringify({ format: FORMAT, records }, null, 2)}\n`);
    renameSync(temporary, path);
  } catch (error) {
    throw new InputError(`cannot write ${path}: ${causeOf(error)}`);
  }
}
