/** The misses that docs/figures.md states, by row and case, each with a ceiling so that it cannot grow unseen. */
export const STATED_MISSES = {};
