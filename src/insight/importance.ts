import { plural } from "../base/words.ts";
import { judge, leadingScore, usualMetrics } from "../evaluation/judged-rows.ts";
import { transformAll } from "../pipeline/pipeline.ts";
import { meanOf, standardError } from "../stats/mean-error.ts";
import { rowTaker } from "../table/column.ts";
import type { Table } from "../table/table.ts";
import type { Explanation, Question } from "./explanation.ts";
import { ownFeatures } from "./own-columns.ts";
import { sampleOf } from "./samples.ts";
import { shuffledRows } from "../query/draws.ts";

const SAMPLE_ROWS = 5000;
const SHUFFLES = 3;
export const MOST_BARS = 20;

function withShuffled(table: Table, name: string, seed: number): Table {
  const shuffle = rowTaker(shuffledRows(table.rowCount, seed));
  return {
    ...table,
    columns: table.columns.map((column, index) =>
      table.schema[index].name === name ? shuffle(column) : column,
    ),
  };
}

/** How much worse the model scores when one column's values are dealt to other rows. */
export async function permutationImportance({
  stages,
  rows,
  seed,
  pace,
  onProgress,
}: Question): Promise<Explanation> {
  const sample = sampleOf(rows, SAMPLE_ROWS);
  const { metric, value } = leadingScore(judge(await transformAll(stages, sample, pace)));
  const columns = ownFeatures(stages);
  const findings = [];
  for (const [index, column] of columns.entries()) {
    const losses = [];
    for (let shuffle = 0; shuffle < SHUFFLES; shuffle++) {
      const scored = await transformAll(stages, withShuffled(sample, column, seed + shuffle), pace);
      const score = usualMetrics(judge(scored))[metric.name];
      losses.push(metric.higherIsBetter ? value - score : score - value);
    }
    findings.push({ column, importance: meanOf(losses), standardError: standardError(losses) });
    onProgress((index + 1) / columns.length);
  }
  findings.sort((left, right) => right.importance - left.importance);
  const bars = findings
    .slice(0, MOST_BARS)
    .map(({ column, importance }) => ({ name: column, value: importance }));
  const text =
    `Each column was shuffled ${SHUFFLES} times among ${plural(sample.rowCount, "row")}. The more the score suffers, the more the model leans on it. ` +
    "Columns that say the same thing can each look unimportant.";
  return {
    findings,
    totals: { metric: metric.name, score: value },
    figures: [
      {
        kind: "bars",
        title: "What the model leans on",
        measure: `${metric.higherIsBetter ? "Fall" : "Rise"} in ${metric.title} when shuffled`,
        bars,
      },
      { kind: "note", text },
    ],
  };
}
