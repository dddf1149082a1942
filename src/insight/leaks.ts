// Columns that give the label away, found from the values alone.
import { lowerBound, rowRange, rowsWhere, sum } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { formatCount, plural } from "../base/words.ts";
import { meanOf } from "../stats/mean-error.ts";
import { NUMERIC, requireField } from "../table/schema.ts";
import { takeRows, type Table } from "../table/table.ts";
import { findFormula, type NumberList } from "./leak-formulas.ts";
import { codesOf, countsOf, sampleOf } from "./samples.ts";
import { shuffledRows } from "../query/draws.ts";

const SCREENED_ROWS = 300;
const SAMPLE_ROWS = 2000;
const FEWEST_ROWS = 30;
const MOST_IN_FORMULAS = 200;
/** What a leak may leave: of the variance of the label's ranks, or of the mistakes that guessing the commonest class makes. */
const UNEXPLAINED_RANKS = 0.002;
const MISTAKES_LEFT = 0.02;
const FEWEST_MISTAKES = 10;
const FEWEST_ROWS_FOR_BANDS = 200;
const MOST_BANDS = 20;
/** As a share of the label's range. Groups that lie further apart are a cause of the label, and not cut from it. */
const WIDEST_GAP = 0.03;

export interface Leak {
  columns: string[];
  /** A clause, with the person's own names set off by `mark`. */
  evidence(mark: (name: string) => string): string;
}

interface Pair {
  label: Float64Array;
  codes: Float64Array;
  /** Whether near codes mean near values. */
  isOrdered: boolean;
}

/** For each row, another with the same value, or else with the nearest. -1 where there is none. */
function neighbours({ codes, isOrdered }: Pair): Int32Array {
  const keys = codes.map((code) => (Number.isNaN(code) ? Number.MAX_VALUE : code));
  const order = rowRange(0, keys.length).toSorted((left, right) => keys[left] - keys[right] || 0);
  const found = new Int32Array(keys.length);
  for (const [place, row] of order.entries()) {
    const gapTo = (other: number | undefined): number =>
      other === undefined ? Infinity : Math.abs(keys[other] - keys[row]);
    const nearest = gapTo(order[place - 1]) <= gapTo(order[place + 1]) ? order[place - 1] : order[place + 1];
    found[row] = nearest !== undefined && (isOrdered || gapTo(nearest) === 0) ? nearest : -1;
  }
  return found;
}

function tellsClass(pair: Pair): string | undefined {
  const { label } = pair;
  const counts = countsOf(label);
  const [commonest, size] = [...counts].reduce((most, entry) => (entry[1] > most[1] ? entry : most));
  const guesses = neighbours(pair);
  const mistakes = rowsWhere(label.length, (row) => (label[guesses[row]] ?? commonest) !== label[row]).length;
  const byGuessing = label.length - size;
  if (byGuessing < FEWEST_MISTAKES || mistakes > MISTAKES_LEFT * byGuessing) return undefined;
  return `in ${formatCount(label.length - mistakes)} of ${plural(label.length, "row")} that were looked at`;
}

function tellsAmount(pair: Pair): string | undefined {
  const sorted = pair.label.toSorted();
  const ranks = pair.label.map((value) => lowerBound(sorted, value));
  const mean = meanOf(ranks);
  const guesses = neighbours(pair);
  const left = sum(ranks.map((rank, row) => (rank - (ranks[guesses[row]] ?? mean)) ** 2));
  const spread = sum(ranks.map((rank) => (rank - mean) ** 2));
  // Even a perfect copy is one rank off in each row.
  return spread > 0 && left - ranks.length <= 2 * UNEXPLAINED_RANKS * spread ? "all but exactly" : undefined;
}

/** Whether the column's values are bands that were cut from the label. */
function isBandOf({ label, codes }: Pair): boolean {
  const bands = countsOf(codes).size;
  if (
    label.length < FEWEST_ROWS_FOR_BANDS ||
    bands < 2 ||
    bands > MOST_BANDS ||
    countsOf(label).size < 4 * bands
  )
    return false;
  const order = Uint32Array.from(label.keys()).toSorted((left, right) => label[left] - label[right]);
  const changes = rowsWhere(
    order.length,
    (place) => place > 0 && !Object.is(codes[order[place]], codes[order[place - 1]]),
  );
  if (
    changes.length !== bands - 1 ||
    changes[0] > order.length - FEWEST_MISTAKES ||
    changes[changes.length - 1] < FEWEST_MISTAKES
  )
    return false;
  const range = label[order[order.length - 1]] - label[order[0]];
  return changes.some((place) => label[order[place]] - label[order[place - 1]] <= WIDEST_GAP * range);
}

function formulaLeaks(labelCol: string, label: Float64Array, all: NumberList[]): Leak[] {
  const leaks: Leak[] = [];
  let lists = all.slice(0, MOST_IN_FORMULAS);
  for (let formula = findFormula(label, lists); formula; formula = findFormula(label, lists)) {
    const { columns, text } = formula;
    leaks.push({ columns, evidence: (mark) => `${mark(labelCol)} follows exactly from ${mark(text)}` });
    lists = lists.filter(({ name }) => !columns.includes(name));
  }
  return leaks;
}

interface Suspects {
  labelCol: string;
  isClass: boolean;
  features: readonly string[];
}

async function leaksIn(
  sample: Table,
  { labelCol, isClass, features }: Suspects,
  pace: Pace,
): Promise<Leak[]> {
  const labels = await codesOf(sample, labelCol, pace);
  // Shuffled, so that a file's own order of the labels does not pass for a column's doing.
  const rows = shuffledRows(labels.length, 1).filter((row) => Number.isFinite(labels[row]));
  const table = takeRows(sample, rows);
  const label = Float64Array.from(rows, (row) => labels[row]);
  if (label.length < FEWEST_ROWS) return [];

  const leaks: Leak[] = [];
  const numbers: NumberList[] = [];
  for (const name of features) {
    const { type } = requireField(table.schema, name);
    if (type === "vector" || type === "array") continue;
    await pace.checkpoint();
    const values = await codesOf(table, name, pace);
    // A date can tell a smooth label by being near another. It leaks only by being there or not.
    const isTime = type === "date" || type === "timestamp";
    const pair = {
      label,
      codes: isTime ? values.map((value) => Number(Number.isNaN(value))) : values,
      isOrdered: type !== "string",
    };
    const how = isClass ? tellsClass(pair) : tellsAmount(pair);
    if (how)
      leaks.push({
        columns: [name],
        evidence: (mark) => `${mark(name)} alone tells ${mark(labelCol)} ${how}`,
      });
    else if (!isClass && isBandOf(pair))
      leaks.push({
        columns: [name],
        evidence: (mark) => `each value of ${mark(name)} is one band of ${mark(labelCol)}`,
      });
    else if (NUMERIC.includes(type)) numbers.push({ name, values });
  }
  const isAmount = NUMERIC.includes(requireField(table.schema, labelCol).type);
  return isAmount ? [...leaks, ...formulaLeaks(labelCol, label, numbers)] : leaks;
}

export async function findLeaks(table: Table, suspects: Suspects, pace: Pace): Promise<Leak[]> {
  // Every fit pays for this, so a few rows go first. They might lack a rare class, though.
  const isClear =
    !suspects.isClass && (await leaksIn(sampleOf(table, SCREENED_ROWS), suspects, pace)).length === 0;
  return isClear ? [] : leaksIn(sampleOf(table, SAMPLE_ROWS), suspects, pace);
}
