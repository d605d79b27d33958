import { FONT } from "../../app/panel/font.js";

const GLYPHS = new Map(
  Array.from({ length: 95 }, (_, n) => [FONT.slice(5 * n, 5 * n + 5).join(), String.fromCharCode(0x20 + n)]),
);

/** Reads the display's pixels back as eight rows of text. Inverse rows start with >, and noise reads as ~. */
export function readScreen(isLit) {
  return Array.from({ length: 8 }, (_, row) => {
    const inverse = isLit(0, 8 * row);
    const column = (x) =>
      [0, 1, 2, 3, 4, 5, 6, 7].reduce((byte, y) => byte | ((isLit(x, 8 * row + y) !== inverse) << y), 0);
    const cells = Array.from(
      { length: 21 },
      (_, cell) => GLYPHS.get([1, 2, 3, 4, 5].map((x) => column(6 * cell + x)).join()) ?? "~",
    );
    return (inverse ? ">" : "") + cells.join("").trimEnd();
  });
}
