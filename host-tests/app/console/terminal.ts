export const type = (unit, keys) => unit.send(keys, "console");
export const errors = (run) => run.lines.filter((line) => line.startsWith("error:"));
export const utf8 = (text) => Buffer.from(text).toString("latin1");

/** The last line as a dumb terminal shows it, with | at the cursor. Emoji and Chinese take two cells. */
export function shownLine(output) {
  const cells = [];
  let cursor = 0;
  for (const character of Buffer.from(output, "latin1").toString().split("\n").at(-1))
    if (character === "\b") cursor--;
    else if (/\p{Mn}/u.test(character)) cells[cursor - 1] += character;
    else {
      cells[cursor++] = character;
      if (/\p{Emoji_Presentation}|\p{Script=Han}/u.test(character)) cells[cursor++] = "";
    }
  return `${cells.slice(0, cursor).join("")}|${cells.slice(cursor).join("").trimEnd()}`;
}
