import { fromBase64 } from "../../base/bytes.ts";
import { isRecord, rowsWhere } from "../../base/collections.ts";
import { faultText, Problem, Stopped, toFault } from "../../base/problem.ts";
import { formatBytes } from "../../base/words.ts";
import { labelNotes, planOf, type FitCell, type FitDetails } from "../../cells/fit.ts";
import { describeModel, reportModel, summarizeModel, type Model } from "../../cells/model-file.ts";
import { inputsOf } from "../../cells/model-inputs.ts";
import { lastClassifier, thresholdNotes, withThreshold } from "../../cells/threshold.ts";
import { classLabels } from "../../pipeline/classes.ts";
import { columnsRead, inStage } from "../../pipeline/pipeline.ts";
import type { FittedStage, Stage } from "../../pipeline/stage.ts";
import { call, chain, literal, statement } from "../../pyspark/code.ts";
import { thresholdStatements } from "../../pyspark/evaluators.ts";
import { codingOf, numbering } from "../../pyspark/labels.ts";
import { doubtfulColumns, sparkStages, type StageGround } from "../../pyspark/repairs.ts";
import { stagesOfAll } from "../../pyspark/search-facts.ts";
import { fittedFromSpark } from "../../spark/model-folder.ts";
import { findField, NUMERIC, type Classes } from "../../table/schema.ts";
import { takeRows } from "../../table/table.ts";
import type { CellRunner, Fitted, Frame, Running } from "../cell-runner.ts";
import { someRows, tableOf } from "../frames.ts";
import type { Session } from "../session.ts";
import { tally } from "../tally.ts";
import { withTrainingFigures } from "../training-figures.ts";
import { runSearch, type Searched, type Searching } from "./search.ts";

/** A larger model stays on the cluster. */
const MOST_MODEL_BYTES = 100_000_000;
const TYPICAL_ROWS = 101;

/** The classes of a label that the rows have already. They are checked as in Kindling, before Spark starts to fit. */
async function givenClasses(
  session: Session,
  stages: readonly Stage[],
  { variable, schema }: Frame,
): Promise<Classes | undefined> {
  const classifier = lastClassifier(stages);
  const field = findField(schema, String(classifier?.params.labelCol));
  if (!classifier || !field) return undefined;
  const { table, values, counts } = await tally(session, variable, [field]);
  // Rows with no label may be ones that an earlier stage skips.
  const labelled = rowsWhere(values.length, (row) => Number.isFinite(values[row][0]));
  try {
    const { labels, classes } = classLabels(takeRows(table, labelled), field.name);
    return {
      ...classes,
      counts: classes.values.map((_, number) => counts[labelled[labels.indexOf(number)]] ?? 0),
    };
  } catch (error) {
    throw inStage(error, classifier.id);
  }
}

/** The classes of a label that the pipeline makes. */
async function madeClasses(
  { session, rows }: Searching,
  { variable, stages }: Searched,
): Promise<Classes | undefined> {
  const classifier = lastClassifier(stages);
  if (!classifier) return undefined;
  const label = session.program.column(String(classifier.params.labelCol));
  const question = session.library("fitting", "classes_of", chain(variable, call("transform", rows)), label);
  const { names, counts } = await session.ask<Pick<Classes, "names" | "counts">>(question);
  return { values: [...names.keys()], names, counts, isBoolean: false };
}

async function labelMeanOf(
  session: Session,
  stages: readonly Stage[],
  { variable, schema }: Frame,
): Promise<number | undefined> {
  const learner = stages.findLast(({ params }) => "predictionCol" in params);
  const field = findField(schema, String(learner?.params.ratingCol ?? learner?.params.labelCol));
  if (!field || !NUMERIC.includes(field.type) || learner === lastClassifier(stages)) return undefined;
  const mean = session.program.sql("mean", session.program.column(field.name));
  return (
    (await session.ask<number | null>([chain(variable, call("agg", mean), call("first")), "[0]"])) ??
    undefined
  );
}

async function groundOf(
  { session, program }: Running,
  stages: readonly Stage[],
  { variable, schema }: Frame,
): Promise<StageGround> {
  const unfitColumns: string[] = [];
  for (const { name, type } of doubtfulColumns(stages, schema)) {
    const column = program.col(name);
    const isUnfit = type === "string" ? [column, ' == ""'] : ["~", column, ".between(-(2**31), 2**31 - 1)"];
    if (!(await session.ask<boolean>(chain(variable, call("filter", isUnfit), call("isEmpty")))))
      unfitColumns.push(name);
  }
  return { program, schema, unfitColumns };
}

/** One stage at a time, so that a failure can name its stage. */
async function fitPlainly(stages: Stage[], { session, ground, rows }: Searching): Promise<Searched> {
  const fitting = await session.define("fitting", session.library("fitting", "Fitting", rows));
  for (const [place, inSpark] of sparkStages(stages, ground).entries()) {
    try {
      await session.run(...inSpark.map(({ code }) => statement(call(`${fitting}.add`, code))));
    } catch (error) {
      throw inStage(error, stages[place].id);
    }
  }
  return {
    variable: await session.define("model", `${fitting}.model()`),
    stages,
    leaderboard: null,
    warnings: [],
  };
}

/** The stages with what they learned, or else why they stay on the cluster. */
async function bringBack(
  { session, pace }: Running,
  fitted: Fitted,
  ground: StageGround,
): Promise<FittedStage[] | string> {
  const { variable, stages, classes, labelMean } = fitted;
  const isWanted = sparkStages(stages, ground).flatMap((each) =>
    each.map(({ repairs, isLearned }) => !repairs || isLearned === true),
  );
  const place = literal(session.driver.scratchPath());
  try {
    const question = session.library(
      "transfer",
      "model_files",
      "spark",
      variable,
      literal(isWanted),
      place,
      literal(MOST_MODEL_BYTES),
    );
    const encoded = await session.ask<Record<string, string> | null>(question);
    if (!encoded) return `It is larger than ${formatBytes(MOST_MODEL_BYTES)}.`;
    const files = new Map(Object.entries(encoded).map(([path, text]) => [path, fromBase64(text)]));
    return await fittedFromSpark(files, { stages, schema: ground.schema, classes, labelMean }, pace);
  } catch (error) {
    if (error instanceof Stopped || (error instanceof Problem && error.fault.isAccident)) throw error;
    return faultText(toFault(error));
  }
}

export const runFit: CellRunner<FitCell> = async (cell, running) => {
  const { session, program } = running;
  const input = running.frame("input");
  if (input.rowCount === 0)
    throw new Problem("There are no rows to learn from.", "Check the cells before this one.");
  const plan = planOf(cell, running.inputs, input.schema) ?? [];
  const first = Array.isArray(plan) ? plan : plan.first.stages;
  const given = await givenClasses(session, first, input);
  const coding = codingOf(first, input.schema, given?.values[0] === -1);
  const rows = coding
    ? await session.define("numbered", chain(input.variable, numbering(program, coding)))
    : input.variable;
  const job = { ...running, ground: await groundOf(running, stagesOfAll(plan), input), rows, coding };
  const searched = await (Array.isArray(plan) ? fitPlainly(plan, job) : runSearch(plan, job));

  const { variable, leaderboard, warnings } = searched;
  const classes = given ?? (await madeClasses(job, searched));
  const withClasses = searched.stages.map((stage) => ({ ...stage, model: { classes } }));
  const stages = withThreshold(withClasses, cell.threshold);
  await session.run(...thresholdStatements(variable, searched.stages, cell.threshold));
  const inSpark = sparkStages(stages, job.ground).flat();
  const extraColumns = inSpark.flatMap(({ adds = [] }) => adds);
  const labelMean = await labelMeanOf(session, stages, input);
  const fitted: Fitted = {
    variable,
    stages,
    steps: input.steps,
    coding,
    extraColumns,
    training: input,
    classes,
    labelMean,
  };

  const learned = await bringBack(running, fitted, job.ground);
  const isBack = typeof learned !== "string";
  const read = input.schema.filter(({ name }) => columnsRead(stages).includes(name));
  const inputs = inputsOf(
    isBack ? learned : [],
    tableOf(await someRows(session, { ...input, schema: read }, TYPICAL_ROWS, "all")),
  );
  const model: Model = { stages: isBack ? learned : stages, search: leaderboard, inputs, steps: input.steps };
  const report = isBack && !running.wantsDetails ? reportModel(model) : {};
  if (isRecord(report.learned))
    report.learned = await withTrainingFigures(session, report.learned, { variable, stages, inSpark });
  return {
    outputs: { main: { ...fitted, ...(isBack && { model }) } },
    summary: summarizeModel(model),
    notes: [
      ...(Array.isArray(plan) ? [] : labelNotes(plan, stages)),
      ...thresholdNotes(cell),
      ...(isBack ? [] : [`The model stays on the cluster, so what it learned is not shown. ${learned}`]),
    ],
    warnings,
    details: async (): Promise<FitDetails> => ({ ...describeModel(model), classes }),
    report: () => report,
  };
};
