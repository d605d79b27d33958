/**
 * The misses that docs/figures.md states, each with a ceiling so that it cannot grow unseen.
 * By row, and then by how the name of a case begins; the first that fits counts.
 */
const CEILINGS = {
  "Tie to its reply, ms": { "ncs6416-cascade": 4.6 },
  "Recall of everything to its reply, ms": { console: 27.5, kramer3000: 25.5, sis: 25 },
  "Button to bus at rest, ms": {
    scart: 6.6,
    njw1328: 5.5,
    njw1320: 5.3,
    "ncs6416-av": 4.8,
    njw1329: 4.6,
    ncs6416: 4.3,
  },
  "Longest callback, ms": { "studio.": 34, "full studio, erased": 38 },
};

export function statedCeiling(row, where = "") {
  return Object.entries(CEILINGS[row] ?? {}).find(([start]) => where.startsWith(start))?.[1];
}
