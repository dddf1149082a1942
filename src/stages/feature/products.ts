// What the stages that multiply slots together have in common.
import { Problem } from "../../base/problem.ts";
import { formatCount } from "../../base/words.ts";
import type { Field } from "../../table/schema.ts";

const MOST_SLOTS = 2 ** 31 - 1;
/** A vector that is wider than this has its slots numbered, and not named. */
const MOST_NAMED = 20_000;

export function productField(name: string, size: number, param: string, names: () => string[]): Field {
  if (size > MOST_SLOTS) {
    throw new Problem(
      `${param}: The products would need more than ${formatCount(MOST_SLOTS)} slots.`,
      "Multiply fewer features.",
      { param },
    );
  }
  if (size > MOST_NAMED) return { name, type: "vector", segments: [{ name, size }] };
  return { name, type: "vector", slots: names().map((each) => ({ name: each })), hasFullNames: true };
}
