import { closest } from "../app/text.js";

export type Place = readonly (string | number)[];

export interface Problem {
  readonly severity: "error" | "warning";
  readonly place: Place;
  /** What is wrong, then what to do about it. */
  readonly message: string;
}

export class Problems {
  readonly list: Problem[] = [];

  get failed(): boolean {
    return this.list.some(({ severity }) => severity === "error");
  }

  hasErrorAt(place: Place): boolean {
    return this.list.some(
      (problem) => problem.severity === "error" && placeName(problem.place) === placeName(place),
    );
  }

  error(place: Place, message: string): undefined {
    this.list.push({ severity: "error", place, message });
  }

  warning(place: Place, message: string): void {
    this.list.push({ severity: "warning", place, message });
  }
}

export function placeName(place: Place): string {
  return place
    .map((step, index) => (typeof step === "number" ? `[${step}]` : index ? `.${step}` : step))
    .join("");
}

export function didYouMean(word: string, known: readonly string[]): string {
  const lower = known.map((each) => each.toLowerCase());
  const typed = word.trim().toLowerCase();
  const near = known[lower.indexOf(lower.includes(typed) ? typed : (closest(typed, lower) ?? ""))];
  if (near !== undefined) return `did you mean "${near}"?`;
  return known.length ? `use one of ${known.join(", ")}` : "there is none to choose from";
}
