import { rowsWhere, spreadRows } from "../base/collections.ts";
import { Problem } from "../base/problem.ts";
import { plural, quote, suggest } from "../base/words.ts";
import { scoresOf } from "../evaluation/classified-rows.ts";
import { requireSupervised } from "../evaluation/judged-rows.ts";
import { transformAll } from "../pipeline/pipeline.ts";
import { meanOf } from "../stats/mean-error.ts";
import { rowTaker } from "../table/column.ts";
import { findField, NUMERIC, requireField, type Schema } from "../table/schema.ts";
import { columnOf, numbersOf, type Table } from "../table/table.ts";
import { classAsked, type Explanation, type Question } from "./explanation.ts";
import type { Figure } from "./figures.ts";
import { MOST_BARS } from "./importance.ts";
import { ownFeatures } from "./own-columns.ts";
import { codesOf, countsOf, sampleOf, valueWords } from "./samples.ts";

const SAMPLE_ROWS = 1000;
const ROWS_FOR_VALUES = 20_000;
const MOST_STEPS = 30;

export function plainColumns(names: readonly string[], schema: Schema): string[] {
  return names.filter((name) => !["vector", "array", undefined].includes(findField(schema, name)?.type));
}

function chosenColumn({ stages, rows, column }: Question): string {
  const choices = plainColumns(ownFeatures(stages), rows.schema);
  if (choices.length === 0)
    throw new Problem(
      "The model reads only vectors or lists, which have no one value to vary.",
      "Choose another view.",
    );
  if (column === undefined || choices.includes(column)) return column ?? choices[0];
  throw new Problem(
    `column names ${quote(column)}, which is no plain column that the model reads.`,
    suggest(column, choices),
    {
      fixes: [{ kind: "field", label: `Use ${choices[0]}`, path: ["column"], value: undefined }],
    },
  );
}

/** A row for each value to try: numbers spread over their range, or the commonest categories. */
function rowsToTry(codes: Float64Array, isAmount: boolean): number[] {
  const present = codes.filter((code) => !Number.isNaN(code));
  const counts = countsOf(present);
  const sorted = (counts.size <= MOST_STEPS ? Float64Array.from(counts.keys()) : present).toSorted();
  const values = isAmount
    ? new Set(Array.from(spreadRows(sorted.length, MOST_STEPS), (place) => sorted[place]))
    : [...counts]
        .toSorted((left, right) => right[1] - left[1])
        .slice(0, MOST_BARS)
        .map(([code]) => code);
  return [...values].map((value) => codes.indexOf(value));
}

function meanAnswer(question: Question, scored: Table): { value: number; title: string } {
  const model = requireSupervised(scored.schema);
  if (model.task === "regression")
    return { value: meanOf(numbersOf(scored, model.column)), title: `Mean predicted ${model.labelCol}` };
  const { number = 1, name = "" } = classAsked(question, model, 1) ?? {};
  const scoreCol = model.probabilityCol || model.rawPredictionCol;
  if (scoreCol)
    return {
      value: meanOf(scoresOf(scored, scoreCol, number, false)),
      title: `Mean ${model.probabilityCol ? "probability" : "score"} of ${name}`,
    };
  const predicted = numbersOf(scored, model.column);
  const hits = rowsWhere(predicted.length, (row) => predicted[row] === model.classes?.values[number]);
  return { value: hits.length / predicted.length, title: `Share predicted ${name}` };
}

/** The mean answer when every row is given the same value in one column. */
export async function partialDependence(question: Question): Promise<Explanation> {
  const { stages, rows, pace } = question;
  const name = chosenColumn(question);
  const [source, sample] = [sampleOf(rows, ROWS_FOR_VALUES), sampleOf(rows, SAMPLE_ROWS)];
  const isAmount = NUMERIC.includes(requireField(rows.schema, name).type);
  const codes = await codesOf(source, name, pace);
  const tried = rowsToTry(codes, isAmount);
  const findings = [];
  let measure = "";
  for (const row of tried) {
    const fixed = rowTaker(new Uint32Array(sample.rowCount).fill(row))(columnOf(source, name));
    const columns = sample.columns.map((column, index) =>
      sample.schema[index].name === name ? fixed : column,
    );
    const answer = meanAnswer(question, await transformAll(stages, { ...sample, columns }, pace));
    measure = answer.title;
    findings.push({ value: isAmount ? codes[row] : valueWords(source, name, row), mean: answer.value });
    question.onProgress(findings.length / tried.length);
  }
  const title = `How the answer moves with ${name}`;
  const chart: Figure = isAmount
    ? {
        kind: "lines",
        title,
        x: name,
        y: measure,
        lines: [
          { name: measure, points: findings.map(({ value, mean }) => ({ x: Number(value), y: mean })) },
        ],
      }
    : {
        kind: "bars",
        title,
        measure,
        bars: findings.map(({ value, mean }) => ({ name: String(value), value: mean })),
      };
  const text =
    `Each value was given to ${plural(sample.rowCount, "row")}, with their other columns unchanged. ` +
    "This is what the model does, which need not be a cause.";
  return { findings, totals: { column: name }, figures: [chart, { kind: "note", text }] };
}
