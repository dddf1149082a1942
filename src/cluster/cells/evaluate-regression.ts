// A regression's results, and the figures behind its charts, as Spark works them out.
import { Problem } from "../../base/problem.ts";
import { formatCount, plural, quote } from "../../base/words.ts";
import type { EvaluateDetails } from "../../cells/evaluate-details.ts";
import { evaluatedColumns, type EvaluateCell } from "../../cells/evaluate-fields.ts";
import {
  chartableFields,
  chooseGrouping,
  regressionNotes,
  trainingMeanOf,
} from "../../cells/evaluate-regression.ts";
import { MOST_POINTS, MOST_RESIDUAL_BINS, type GroupFigures } from "../../evaluation/regression-charts.ts";
import type { RegressionMetrics } from "../../evaluation/regression-metrics.ts";
import { plainMetrics } from "../../pyspark/cells/evaluate.ts";
import { call, chain, literal, type Code } from "../../pyspark/code.ts";
import {
  describeGrouping,
  MOST_VALUES,
  MOST_WORDS,
  PART_LABELS,
  rangesOf,
  type GroupBy,
} from "../../stats/grouping.ts";
import { roundSteps, type Steps } from "../../stats/histogram.ts";
import { requireField } from "../../table/schema.ts";
import { fromStoredNumber } from "../../table/values.ts";
import type { Frame, Ran, Running } from "../cell-runner.ts";
import { someRows, tableOf } from "../frames.ts";
import type { Session } from "../session.ts";
import { unseenIn } from "./models.ts";

/** Enough to tell which column holds the hour. */
const SURVEYED_ROWS = 500;

function stepCode(session: Session, value: Code, { start, step, count }: Steps): Code {
  return session.library("evaluating", "step_of", value, ...[start, step, count].map(literal));
}

/** The labels of the groups, and the code for each row's place among them. */
async function groupsOf(
  session: Session,
  frame: Frame,
  { column, part }: GroupBy,
): Promise<{ labels: string[]; areRanges?: true; place: Code }> {
  const { program } = session;
  const field = requireField(frame.schema, column);
  const name = program.column(column);
  if (part)
    return {
      labels: PART_LABELS[part],
      place: part === "month" ? [program.sql("month", name), " - 1"] : program.sql(part, name),
    };
  const placeIn = (value: Code, values: unknown[]): Code =>
    session.library("evaluating", "place_in", value, literal(values));
  if (field.type === "string") {
    const words = await session.ask<string[]>(
      session.library("evaluating", "commonest", frame.variable, name, literal(MOST_WORDS)),
    );
    return { labels: [...words, "(other)"], place: placeIn(program.col(column), words) };
  }
  const numbers = await session.define(
    "numbers",
    session.library("tables", "stored_numbers", frame.variable, name),
  );
  const few = await session.ask<number[]>(
    session.library("evaluating", "lowest_values", frame.variable, numbers, literal(MOST_VALUES + 1)),
  );
  if (few.length <= MOST_VALUES)
    return {
      labels: few.map((value) => String(fromStoredNumber(field.type, value))),
      place: placeIn(numbers, few),
    };
  const [min, max] = await session.ask<number[]>(
    session.library("evaluating", "extent", frame.variable, numbers),
  );
  const { labels, steps, unit } = rangesOf(field, { min, max });
  return { labels, areRanges: true, place: stepCode(session, `${numbers} / ${unit}`, steps) };
}

async function describe(
  cell: EvaluateCell,
  frame: Frame,
  session: Session,
  metrics: RegressionMetrics,
): Promise<EvaluateDetails> {
  const { program } = session;
  const { variable, schema, rowCount } = frame;
  const columns = evaluatedColumns(cell, schema);
  const sides = [columns.labelCol, columns.predictionCol];
  const [actual, predicted] = sides.map((name) => program.col(name));
  const residual = [actual, " - ", predicted];
  const figuresBy = (place: Code): Promise<(Omit<GroupFigures, "label"> & { place: number | null })[]> =>
    session.ask(session.library("evaluating", "residual_groups", variable, place, actual, predicted));

  const chartable = chartableFields(schema).filter(({ type }) => type !== "array");
  const survey = tableOf(await someRows(session, { ...frame, schema: chartable }, SURVEYED_ROWS, "all"));
  const groupBy = chooseGrouping(cell, columns, survey);
  let by: EvaluateDetails["by"] = null;
  if (groupBy) {
    const groups = await groupsOf(session, frame, groupBy);
    const { labels, ...described } = describeGrouping(survey, groupBy, groups);
    const figures = await figuresBy(groups.place);
    by = {
      ...described,
      groups: figures.map(({ place, ...each }) => ({ label: labels[place ?? labels.length - 1], ...each })),
    };
  }

  const [min, max] = await session.ask<number[]>(session.library("evaluating", "extent", variable, residual));
  const steps = roundSteps({ min, max }, MOST_RESIDUAL_BINS);
  const bins = await figuresBy(stepCode(session, residual, steps));
  const [whole] = await figuresBy(program.sql("lit", "0"));
  const trainingMean = trainingMeanOf(columns, schema);
  const guess = program.sql("lit", call("float", literal(trainingMean ?? whole.actual)));
  const guessed = await session.define(
    "guessed",
    chain(variable, call("withColumn", program.column(columns.predictionCol), guess)),
  );
  const pairs = await someRows(
    session,
    { ...frame, schema: sides.map((name) => requireField(schema, name)) },
    MOST_POINTS,
    "all",
  );
  return {
    labelCol: columns.labelCol,
    rows: rowCount,
    metrics,
    baseline: {
      metrics: await session.ask(plainMetrics(program, cell, guessed, schema)),
      isTrainingMean: trainingMean !== undefined,
    },
    groupBy,
    by,
    points: pairs.rows.map(([label, prediction]) => ({
      actual: Number(label),
      predicted: Number(prediction),
    })),
    residualBins: Array.from({ length: steps.count }, (_, index) => ({
      start: steps.start + index * steps.step,
      end: steps.start + (index + 1) * steps.step,
      rows: bins.find(({ place }) => place === index)?.rows ?? 0,
    })),
    meanResidual: whole.residual,
  };
}

export async function evaluateRegression(
  cell: EvaluateCell,
  frame: Frame,
  { session, program }: Running,
): Promise<Omit<Ran, "outputs">> {
  const { variable, schema, rowCount } = frame;
  const { labelCol, predictionCol } = evaluatedColumns(cell, schema);
  const { predicts } = requireField(schema, predictionCol);
  const unseen =
    predicts?.task === "regression" && predicts.rates && (await unseenIn(session, frame, predictionCol));
  if (unseen) throw Problem.from(unseen);
  for (const [param, column] of Object.entries({ labelCol, predictionCol })) {
    const unfit = await session.ask<number>(
      session.library("evaluating", "count_unfit", variable, program.column(column)),
    );
    if (unfit === 0) continue;
    throw new Problem(
      `${param}: ${quote(column)} is missing or infinite in ${formatCount(unfit)} of ${plural(rowCount, "row")}.`,
      "Every row needs a number there. Fill in or remove those rows, or pick another column.",
    );
  }
  const metrics = await session.ask<RegressionMetrics>(plainMetrics(program, cell, variable, schema));
  return {
    summary: { metrics },
    notes: regressionNotes(cell, schema, metrics),
    details: () => describe(cell, frame, session, metrics),
  };
}
