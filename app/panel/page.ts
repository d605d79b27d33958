import type { Action } from "../panel-plan.js";
import type { Outcome } from "../routing/switcher.js";

/** Does something that no button can. */
export type Operation = () => Outcome | undefined;

/** Another page, or what to do as the menu closes. */
export type Choice = Page | Action | Operation | undefined;

/** A list to choose from. The panel adds a way back after its last entry. */
export interface Page {
  readonly title: string;
  readonly count: number;
  /** Where the cursor starts. */
  readonly first?: number;
  label(index: number): string;
  choose(index: number): Choice;
}

export function listPage<T>(
  title: string,
  entries: readonly T[],
  label: (entry: T) => string,
  choose: (entry: T) => Choice,
  current?: T,
): Page {
  return {
    title,
    count: entries.length,
    first: current === undefined ? 0 : Math.max(0, entries.indexOf(current)),
    label: (index) => label(entries[index]),
    choose: (index) => choose(entries[index]),
  };
}
