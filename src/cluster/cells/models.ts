// The cells that load a model and apply one.
import type { Fault } from "../../base/problem.ts";
import { describeModel, reportModel, summarizeModel, type Model } from "../../cells/model-file.ts";
import type { ModelCell } from "../../cells/model.ts";
import { skippedNotes, type PredictCell } from "../../cells/predict.ts";
import { classesOf, lastClassifier, thresholdNotes } from "../../cells/threshold.ts";
import { loadingCode, modelFolder } from "../../pyspark/cells/model.ts";
import { predictionCode } from "../../pyspark/cells/predict.ts";
import { call, chain, literal } from "../../pyspark/code.ts";
import { classifierFields, type ClassifierColumns } from "../../stages/classification/classifier.ts";
import { unseenFault, unseenRows } from "../../stages/recommendation/recommender.ts";
import type { Field, Schema } from "../../table/schema.ts";
import type { CellRunner, Fitted, Frame } from "../cell-runner.ts";
import { keepFrame } from "../frames.ts";
import type { Session } from "../session.ts";

export const runModel: CellRunner<ModelCell> = async (cell, { session, program, readOwn }) => {
  const model = (await readOwn()) as Model;
  const { stages, steps } = model;
  const path = await session.driver.lend(await modelFolder(program, model), session.signal);
  const variable = await session.define("model", loadingCode(program, literal(path)));
  return {
    outputs: { main: { variable, stages, steps, extraColumns: [], classes: classesOf(stages), model } },
    summary: { stages: stages.length, ...summarizeModel(model) },
    notes: thresholdNotes(cell),
    details: async () => describeModel(model),
    report: () => reportModel(model),
  };
};

/** With what is known only once the model is fitted: its classes, or its mean label. */
function withLearned(schema: Schema, { stages, classes, labelMean }: Fitted): Schema {
  const columns = lastClassifier(stages)?.params as ClassifierColumns | undefined;
  const predictionCol = stages.findLast(({ params }) => "predictionCol" in params)?.params.predictionCol;
  const ofClassifier = columns && classes ? classifierFields(columns, schema, { classes }) : [];
  return schema.map((field): Field => {
    const { name, predicts, source } = field;
    if (predicts?.task === "regression" && name === predictionCol)
      return { ...field, predicts: { ...predicts, baseline: labelMean } };
    if (classes && name === columns?.labelCol && source !== undefined)
      return { ...field, categories: classes.names };
    return ofClassifier.find((each) => each.name === name) ?? field;
  });
}

/** Undefined where every row has a prediction. */
export async function unseenIn(
  session: Session,
  { variable, rowCount }: Frame,
  predictionCol: string,
): Promise<Fault | undefined> {
  const isUnseen = session.program.sql("isnan", session.program.column(predictionCol));
  const count = await session.ask<number>(chain(variable, call("filter", isUnseen), call("count")));
  return count > 0 ? unseenFault(count, rowCount) : undefined;
}

export const runPredict: CellRunner<PredictCell> = async (cell, { session, program, frame, fitted }) => {
  const [source, model] = [frame("input"), fitted("model")];
  const { statements, value, schema } = predictionCode(program, cell, {
    model,
    source,
    target: session.variable("stepped"),
  });
  await session.run(...statements);
  const scored = await keepFrame(session, value, {
    schema: withLearned(schema, model),
    steps: source.steps,
    scoredBy: model.stages,
  });

  const recommender = model.stages.find(({ definition }) => definition.family === "Recommendation");
  const lost = cell.repeatSteps ? 0 : source.rowCount - scored.rowCount;
  const dropped = `${unseenRows(lost, source.rowCount)}. They are left out, since coldStartStrategy is "drop".`;
  const unseen = recommender && (await unseenIn(session, scored, String(recommender.params.predictionCol)));
  return {
    outputs: { main: scored },
    summary: { rows: scored.rowCount },
    notes: recommender && lost > 0 ? [dropped] : skippedNotes(scored.rowCount + lost, scored.rowCount),
    warnings: unseen ? [unseen] : [],
  };
};
