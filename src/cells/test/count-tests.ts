// The chi-square tests of counts: how they fit given shares, and whether two columns go together.
import { sum } from "../../base/collections.ts";
import { formatCount, joinWords, plural, quote } from "../../base/words.ts";
import { FEWEST_EXPECTED, goodnessOfFit, independence } from "../../stats/tests/chi-square.ts";
import { MOST_CATEGORIES, tooManyCategories } from "../../stats/tests/feature-tests.ts";
import { SMALLEST_SHARED_GROUP } from "../evaluate-details.ts";
import { completeRows, type Evidence, type Levels } from "./evidence.ts";
import { fieldFault, type TestCell } from "./fields.ts";
import { leftOutWords, meaningOf, type Tested } from "./finding.ts";

const MOST_DRAWN = 30;
export const MOST_CELLS = 4_000_000;
/** A Pearson residual of this size gets the deepest colour. */
const LARGE_RESIDUAL = 4;

interface Counted {
  counts: number[][];
  rows: string[];
  columns: string[];
  cautions: string[];
}

const numbered = (word: string, count: number): string[] =>
  Array.from({ length: count }, (_, at) => `${word} ${at + 1}`);

function typedCounts(counts: number[][]): Counted {
  const uneven = counts.findIndex((row) => row.length !== counts[0].length);
  if (uneven >= 0) {
    const lengths = `Row ${uneven + 1} has ${plural(counts[uneven].length, "number")}, but row 1 has ${counts[0].length}.`;
    throw fieldFault("counts", lengths, "Give each row as many.");
  }
  if (counts.flat().some((count) => count < 0))
    throw fieldFault("counts", "A count is below 0.", "Counts must be 0 or more.");
  if (!(sum(counts.flat()) > 0)) throw fieldFault("counts", "There is no count above 0.", "Type the counts.");
  return {
    counts,
    rows: numbered("Row", counts.length),
    columns: numbered("Column", counts[0].length),
    cautions: [],
  };
}

/** Without `by`, there is one row of counts. */
async function countedRows({ column = "", by }: TestCell, input: Evidence): Promise<Counted> {
  const names = by === undefined ? [column] : [column, by];
  const table = await completeRows(input, names);
  const levels: Levels[] = [];
  for (const name of names) {
    levels.push(await table.levels(name));
    if (levels[levels.length - 1].count > MOST_CATEGORIES) throw tooManyCategories(quote(name));
  }
  const [down, across] = by === undefined ? [undefined, levels[0]] : levels;
  const rows = down?.names ?? [""];
  if (rows.length * across.names.length > MOST_CELLS)
    throw fieldFault(
      "by",
      `The table would have ${formatCount(rows.length * across.names.length)} cells.`,
      "Cut a column into a few ranges first.",
    );
  const counts = await table.counts(names);
  return { counts, rows, columns: across.names, cautions: leftOutWords(input.rowCount, table.rowCount) };
}

function thinWords(expected: number[]): string[] {
  const thin = expected.filter((count) => count < FEWEST_EXPECTED).length;
  if (thin === 0) return [];
  return [
    `${formatCount(thin)} of ${plural(expected.length, "expected count")} ${thin === 1 ? "is" : "are"} below ${FEWEST_EXPECTED}, ` +
      "so the p-value is rough. Merging rare categories helps.",
  ];
}

const hasSmallGroups = (cell: TestCell, counts: number[]): boolean =>
  !cell.counts && counts.some((count) => count > 0 && count < SMALLEST_SHARED_GROUP);

export async function testIndependence(cell: TestCell, input: Evidence): Promise<Tested> {
  const { counts, rows, columns, cautions } = cell.counts
    ? typedCounts(cell.counts)
    : await countedRows(cell, input);
  const empty = [
    ...rows.filter((_, row) => sum(counts[row]) === 0),
    ...columns.filter((_, column) => counts.every((row) => row[column] === 0)),
  ];
  if (empty.length > 0) throw fieldFault("counts", `${empty[0]} has only zeros.`, "Leave it out.");
  const { expected, ...result } = independence(counts);
  const drawn = (table: number[][]): number[][] =>
    table.slice(0, MOST_DRAWN).map((row) => row.slice(0, MOST_DRAWN));
  const shades = drawn(counts).map((row, at) =>
    row.map(
      (count, column) => (count - expected[at][column]) / Math.sqrt(expected[at][column]) / LARGE_RESIDUAL,
    ),
  );
  const isCut = Math.max(rows.length, columns.length) > MOST_DRAWN;
  const subjects = cell.counts ? "the rows and the columns" : `${quote(cell.column)} and ${quote(cell.by)}`;
  return {
    name: "Chi-square test of independence",
    statisticName: "χ²",
    ...result,
    rows: sum(counts.map(sum)),
    meaning: meaningOf(result.degreesOfFreedom > 0 ? result.pValue : Number.NaN, `${subjects} are related`),
    cautions: [...cautions, ...thinWords(expected.flat())],
    chart: {
      kind: "grid",
      title: isCut ? `Counts, for the first ${MOST_DRAWN} categories` : "Counts",
      subtitle: "Orange: more than expected. Blue: fewer.",
      axes: [cell.by ?? "", cell.column ?? ""],
      rows: rows.slice(0, MOST_DRAWN),
      columns: columns.slice(0, MOST_DRAWN),
      shades,
      values: drawn(counts),
      measures: ["Observed", "Expected"],
      seconds: drawn(expected),
    },
    showsRows: hasSmallGroups(cell, counts.flat()),
  };
}

/** With the categories that are expected and never seen. */
function sharesFor(
  { expected }: TestCell,
  seen: string[],
  counts: number[],
): { categories: string[]; observed: number[]; shares: number[] } {
  if (expected === undefined) return { categories: seen, observed: counts, shares: seen.map(() => 1) };
  if (Object.values(expected).some((share) => share < 0) || !(sum(Object.values(expected)) > 0))
    throw fieldFault("expected", "Shares must be 0 or more, and not all 0.", "Change them.");
  if (Array.isArray(expected)) {
    if (expected.length === seen.length) return { categories: seen, observed: counts, shares: expected };
    throw fieldFault(
      "expected",
      `It has ${plural(expected.length, "share")}, but there are ${plural(seen.length, "category", "categories")}.`,
      "Give one for each.",
    );
  }
  const unnamed = seen.filter((name) => !Object.hasOwn(expected, name));
  if (unnamed.length > 0)
    throw fieldFault(
      "expected",
      `It has no share for ${joinWords(unnamed.map(quote), "and", 4)}.`,
      "Give one for each category.",
    );
  const categories = [...new Set([...seen, ...Object.keys(expected)])];
  return {
    categories,
    observed: categories.map((_, at) => counts[at] ?? 0),
    shares: categories.map((name) => expected[name]),
  };
}

export async function countsAndShares(
  cell: TestCell,
  input: Evidence,
): Promise<ReturnType<typeof sharesFor> & Pick<Counted, "cautions">> {
  const { counts, columns, cautions } = cell.counts
    ? typedCounts([cell.counts.flat()])
    : await countedRows(cell, input);
  const { categories, observed, shares } = sharesFor(
    cell,
    cell.counts ? numbered("Category", columns.length) : columns,
    counts[0],
  );
  const idle = categories.find((_, at) => observed[at] === 0 && shares[at] === 0);
  if (idle !== undefined)
    throw fieldFault("expected", `${quote(idle)} is neither seen nor expected.`, "Leave it out.");
  return { categories, observed, shares, cautions };
}

export async function testFit(cell: TestCell, input: Evidence): Promise<Tested> {
  const { categories, observed, shares, cautions } = await countsAndShares(cell, input);
  const { expected, ...result } = goodnessOfFit(observed, shares);
  const subject = cell.counts ? "the categories" : `the values of ${quote(cell.column)}`;
  const claim = cell.expected
    ? `${subject} do not have the expected shares`
    : `${subject} are not equally common`;
  return {
    name: "Chi-square test of goodness of fit",
    statisticName: "χ²",
    ...result,
    rows: sum(observed),
    meaning: meaningOf(result.degreesOfFreedom > 0 ? result.pValue : Number.NaN, claim),
    cautions: [...cautions, ...thinWords(expected)],
    chart: {
      kind: "counts",
      title: categories.length > MOST_DRAWN ? `Counts, for the first ${MOST_DRAWN} categories` : "Counts",
      categories: categories.slice(0, MOST_DRAWN),
      observed: observed.slice(0, MOST_DRAWN),
      expected: expected.slice(0, MOST_DRAWN),
    },
    categories: categories.length <= MOST_DRAWN ? categories : undefined,
    showsRows: hasSmallGroups(cell, observed),
  };
}
