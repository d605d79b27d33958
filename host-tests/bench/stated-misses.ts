/**
 * The misses that docs/figures.md states, each with a ceiling so that it cannot grow unseen.
 * By row, and then by how the name of a case begins.
 */
const CEILINGS = {
  "Recall of everything to its reply, ms": { console: 27.5, kramer3000: 25.5, sis: 25 },
  "Button to bus at rest, ms": { scart: 6.5, "ncs6416-av": 4.8 },
  "Longest callback, ms": { "studio.": 34 },
  "Deepest stack on studio, in slots": { "studio.": 524 },
};

export function statedCeiling(row, where = "") {
  return Object.entries(CEILINGS[row] ?? {}).find(([start]) => where.startsWith(start))?.[1];
}
