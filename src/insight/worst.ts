// The rows, and the groups of rows, that a model predicts worst.
import { lowerBound } from "../base/collections.ts";
import { formatCount, formatNumber } from "../base/words.ts";
import { judge, type Judged } from "../evaluation/judged-rows.ts";
import { meanOf, standardError } from "../stats/mean-error.ts";
import { NUMERIC, requireField } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { plainColumns } from "./dependence.ts";
import type { Explanation, Question } from "./explanation.ts";
import { scoreNumbered } from "./numbered.ts";
import { ownFeatures } from "./own-columns.ts";
import { codesOf, countsOf, plainNumber, valueWords } from "./samples.ts";

const MOST_LISTED = 10;
const MOST_COLUMNS_SHOWN = 12;
const MOST_VALUES = 30;
const BANDS = 5;
const SMALLEST_GROUP = 10;
const GROUPS_PER_COLUMN = 2;

interface Group {
  column: string;
  value: string;
  rows: number;
  error: number;
  /** How far it surely is above the mean of all rows, so that a small group does not lead by chance. */
  excess: number;
}

function errorsOf({ classes, labels, predicted = labels }: Judged): Float64Array {
  return labels.map((label, row) =>
    classes ? Number(label !== predicted[row]) : Math.abs(label - predicted[row]),
  );
}

function groupsBy(table: Table, column: string, codes: Float64Array, errors: Float64Array): Group[] {
  const isBanded =
    NUMERIC.includes(requireField(table.schema, column).type) && countsOf(codes).size > MOST_VALUES;
  const sorted = isBanded ? codes.filter((code) => !Number.isNaN(code)).toSorted() : codes;
  const members = new Map<number, number[]>();
  for (const [row, code] of codes.entries()) {
    const key =
      isBanded && !Number.isNaN(code) ? Math.floor((BANDS * lowerBound(sorted, code)) / sorted.length) : code;
    if (!members.get(key)?.push(row)) members.set(key, [row]);
  }
  const overall = meanOf(errors);
  const large = [...members.values()].filter(
    ({ length }) => length >= SMALLEST_GROUP && length < codes.length,
  );
  return large.map((rows) => {
    const own = rows.map((row) => errors[row]);
    const ends = [Math.min, Math.max].map((pick) =>
      rows.reduce((end, row) => pick(end, codes[row]), codes[rows[0]]),
    );
    const value =
      isBanded && ends[0] < ends[1] ? ends.map(plainNumber).join(" to ") : valueWords(table, column, rows[0]);
    return {
      column,
      value,
      rows: rows.length,
      error: meanOf(own),
      excess: meanOf(own) - overall - standardError(own),
    };
  });
}

function worstFirst(groups: Group[], most: number): Group[] {
  return groups
    .filter(({ excess }) => excess > 0)
    .toSorted((left, right) => right.excess - left.excess)
    .slice(0, most);
}

export async function worstPredicted({ stages, rows, pace }: Question): Promise<Explanation> {
  const { scored, origins } = await scoreNumbered(stages, rows, pace);
  const judged = judge(scored);
  const { classes, labels, predicted = labels, chances } = judged;
  const errors = errorsOf(judged);
  const columns = plainColumns(ownFeatures(stages), rows.schema);
  const allGroups: Group[] = [];
  for (const column of columns) {
    await pace.checkpoint();
    allGroups.push(
      ...worstFirst(groupsBy(scored, column, await codesOf(scored, column, pace), errors), GROUPS_PER_COLUMN),
    );
  }
  const groups = worstFirst(allGroups, MOST_LISTED).toSorted((left, right) => right.error - left.error);

  // Among wrong classes, the worst are those that the model was surest of.
  const badness = errors.map((error, row) => error * (2 - (chances?.[row] ?? 1)));
  const wrong = Uint32Array.from(errors.keys()).filter((row) => errors[row] > 0);
  const worst = [...wrong.toSorted((left, right) => badness[right] - badness[left]).subarray(0, MOST_LISTED)];
  const named = (value: number): string | number => classes?.[value] ?? value;
  const findings = worst.map((row) => ({
    row: origins[row] + 1,
    actual: named(labels[row]),
    predicted: named(predicted[row]),
  }));
  const shown = columns.slice(0, MOST_COLUMNS_SHOWN);
  const measure = classes ? "Share wrong" : "Mean error";
  return {
    findings,
    totals: {
      error: meanOf(errors),
      worstGroups: groups.map(({ column, value, rows: size, error }) => ({
        column,
        value,
        rows: size,
        error,
      })),
    },
    figures: [
      {
        kind: "table",
        title: "The worst-predicted groups",
        isWide: true,
        columns: ["Column", "Value", "Rows", measure],
        rows: groups.map((group) => [group.column, group.value, group.rows, group.error]),
        remark: `${groups.length === 0 ? "No group stands out. " : ""}${measure} over all rows: ${formatNumber(meanOf(errors))}.`,
      },
      {
        kind: "table",
        title: "The worst-predicted rows",
        isWide: true,
        columns: ["Row", "Actual", "Predicted", ...shown],
        rows: findings.map((found, place) => [
          formatCount(found.row),
          found.actual,
          found.predicted,
          ...shown.map((name) => valueWords(scored, name, worst[place])),
        ]),
        remark: worst.length === 0 ? "Every row is predicted right." : undefined,
      },
    ],
  };
}
