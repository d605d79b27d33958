import { Refused, run, type State } from "./api.js";
import { announce, causeOf } from "./commands.js";
import { byId, make } from "./dom.js";

const LARGEST_BACKUP = 256 * 1024;
/** The first line of an export, with its board. */
const HEADING = /^# \S+ \S+ settings of (.*)$/;
/** These can take the unit away from this page, or make it clash with the one that the backup is of. */
const MOVES_UNIT = /^network (name|address) /;

async function download({ name }: State): Promise<void> {
  const lines = await run("export exact");
  const href = URL.createObjectURL(new Blob([`${lines.join("\n")}\n`], { type: "text/plain" }));
  make("a", { href, download: `${name}-${new Date().toISOString().slice(0, 10)}.txt` }).click();
}

/** Goes on past the lines that are refused, and lists them. Returns how many those were. */
async function runAll(lines: readonly string[]): Promise<number> {
  const progress = Object.assign(byId<HTMLProgressElement>("progress"), {
    hidden: false,
    value: 0,
    max: lines.length,
  });
  const failures = byId("failures");
  failures.replaceChildren();
  try {
    for (const line of lines) {
      await run(line).catch((error: unknown) => {
        failures.append(make("li", {}, `${line}: ${causeOf(error)}`));
        if (!(error instanceof Refused) || error.shutOut)
          throw new Refused("the restore was cut short; run it again");
      });
      progress.value++;
    }
    return failures.childElementCount;
  } finally {
    progress.hidden = true;
  }
}

async function restore(file: File, { board }: State): Promise<void> {
  const text = file.size <= LARGEST_BACKUP ? await file.text() : "";
  const lines = text.split("\n").flatMap((line) => line.trim() || []);
  const source = HEADING.exec(lines[0] ?? "")?.[1];
  if (source === undefined) throw new Refused(`${file.name} is not a backup; nothing was changed`);
  const warning = source === board ? "" : ` It is of another board, ${source}.`;
  if (!confirm(`Replace the routing, presets, names and settings with those in ${file.name}?${warning}`))
    return;
  const refused = await runAll(lines.filter((line) => !line.startsWith("#") && !MOVES_UNIT.test(line)));
  announce(refused ? `Restored, but for the ${refused} listed` : "Restored", !refused);

  const present = await run("export");
  const moves = lines.filter((line) => MOVES_UNIT.test(line) && !present.includes(line));
  if (moves.length && confirm(`Take these too? This page may then lose the unit.\n\n${moves.join("\n")}`))
    for (const line of moves) await run(line);
}

function report(error: unknown): void {
  announce(causeOf(error), false);
}

export function offerBackup(state: State): void {
  const picker = byId<HTMLInputElement>("file");
  byId("backup").onclick = () => download(state).catch(report);
  byId("restore").onclick = () => {
    if (byId("progress").hidden) picker.click();
  };
  picker.onchange = async () => {
    const file = picker.files?.[0];
    if (file) await restore(file, state).catch(report);
    // Picking the same file again would otherwise be no change.
    picker.value = "";
  };
}
