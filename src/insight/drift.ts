// Whether rows to score look like those that the model learned from.
import { lowerBound, sum } from "../base/collections.ts";
import type { Fault } from "../base/problem.ts";
import { joinWords, percent, quote } from "../base/words.ts";
import { findField, NUMERIC, requireField } from "../table/schema.ts";
import { numbersOf, type Table } from "../table/table.ts";
import { countsOf, plainNumber, sampleOf, valueWords } from "./samples.ts";

const SAMPLE_ROWS = 2000;
const FEWEST_ROWS = 10;
const MOST_CATEGORIES = 50;
/** The share of rows that would have to move. Less than this seldom hurts, however sure it is. */
const TELLING_DISTANCE = 0.25;
/** Kolmogorov's bound for a chance of 1 in 10,000, which leaves room for many columns. */
const SURE = 2.23;
const MOST_NAMED = 3;

interface Shift {
  name: string;
  distance: number;
  words: string;
}

function shiftOfNumbers(name: string, training: Table, rows: Table): Shift {
  // A missing value sorts last, so that more of them is a shift too.
  const [before, now] = [training, rows].map((table) =>
    numbersOf(table, name)
      .map((value) => (Number.isNaN(value) ? Infinity : value))
      .toSorted(),
  );
  const gapAt = (value: number): number =>
    Math.abs(lowerBound(before, value) / before.length - lowerBound(now, value) / now.length);
  const distance = [...before, ...now].reduce((widest, value) => Math.max(widest, gapAt(value)), 0);
  function span(sorted: Float64Array): string {
    const present = sorted.filter(Number.isFinite);
    if (present.length === 0) return "always missing";
    const [low, high] = [0.1, 0.9].map((share) => plainNumber(present[Math.floor(share * present.length)]));
    const missing =
      present.length < 0.9 * sorted.length
        ? ` with ${percent(1 - present.length / sorted.length)} missing`
        : "";
    return `mostly ${low === high ? low : `${low} to ${high}`}${missing}`;
  }
  return { name, distance, words: `${quote(name)} is ${span(now)}, and was ${span(before)}` };
}

function shiftOfCategories(name: string, training: Table, rows: Table): Shift | undefined {
  const [before, now] = [training, rows].map((table) =>
    countsOf(Array.from({ length: table.rowCount }, (_, row) => valueWords(table, name, row))),
  );
  if (before.size > Math.min(MOST_CATEGORIES, training.rowCount / 5)) return undefined;
  const shares = [...now].map(([value, count]) => ({
    value,
    is: count / rows.rowCount,
    was: (before.get(value) ?? 0) / training.rowCount,
  }));
  const { value, is, was } = shares.reduce((most, each) =>
    each.is - each.was > most.is - most.was ? each : most,
  );
  // Among many categories, chance alone moves a share of the rows.
  const byChance = sum(
    [...before.values()].map((count) => 0.4 * Math.sqrt(count / training.rowCount / rows.rowCount)),
  );
  const distance = sum(shares.map((each) => Math.max(0, each.is - each.was))) - byChance;
  return {
    name,
    distance,
    words: `${quote(name)} is ${quote(value)} in ${percent(is)} of them, and was in ${percent(was)}`,
  };
}

export function driftChecks(columns: readonly string[], allTraining: Table, allRows: Table): Fault[] {
  const [training, rows] = [allTraining, allRows].map((table) => sampleOf(table, SAMPLE_ROWS));
  if (Math.min(training.rowCount, rows.rowCount) < FEWEST_ROWS) return [];
  const bound = Math.max(TELLING_DISTANCE, SURE * Math.sqrt(1 / training.rowCount + 1 / rows.rowCount));
  const shifts = columns.flatMap((name) => {
    const types = [requireField(training.schema, name).type, findField(rows.schema, name)?.type];
    if (types.every((type) => type && NUMERIC.includes(type))) return shiftOfNumbers(name, training, rows);
    return types.every((type) => type === "string" || type === "boolean")
      ? (shiftOfCategories(name, training, rows) ?? [])
      : [];
  });
  const telling = shifts
    .filter(({ distance }) => distance > bound)
    .toSorted((left, right) => right.distance - left.distance);
  if (telling.length === 0) return [];
  const unnamed = telling.slice(MOST_NAMED).map(({ name }) => quote(name));
  const evidence = telling.slice(0, MOST_NAMED).map(({ words }) => words);
  return [
    {
      check: "drift",
      message: `These rows look unlike the training rows: ${evidence.join("; ")}.${unnamed.length > 0 ? ` See also ${joinWords(unnamed)}.` : ""}`,
      advice: "Check the units, or fit again with rows like these.",
      fixes: [
        { kind: "look", label: `Chart ${telling[0].name}`, type: "chart", fields: { x: telling[0].name } },
      ],
    },
  ];
}
