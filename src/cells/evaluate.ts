import { z } from "zod";
import type { Pace } from "../base/pace.ts";
import { amend, Problem, type Fault, type Fix } from "../base/problem.ts";
import { supervisedIn } from "../evaluation/judged-rows.ts";
import { heldOutChecks } from "../insight/held-out-checks.ts";
import type { Table } from "../table/table.ts";
import { SCORINGS } from "./predict.ts";
import { binaryEvaluator } from "../evaluation/binary-evaluator.ts";
import { clusteringEvaluator } from "../evaluation/clustering-evaluator.ts";
import { multiclassEvaluator } from "../evaluation/multiclass-evaluator.ts";
import { rankingEvaluator } from "../evaluation/ranking-evaluator.ts";
import { regressionEvaluator } from "../evaluation/regression-evaluator.ts";
import { checkColumns } from "../pipeline/check-params.ts";
import { findField, type Schema } from "../table/schema.ts";
import { defineCell } from "./cell-type.ts";
import { classDetails, withoutSingleScores } from "./class-details.ts";
import { evaluateClasses } from "./evaluate-classes.ts";
import { clusterDetails, evaluateClusters } from "./evaluate-clusters.ts";
import { evaluateDetails, withoutSingleRows } from "./evaluate-details.ts";
import {
  evaluatedColumns,
  evaluateFields,
  ranksByScoreAlone,
  taskOf,
  type EvaluateCell,
} from "./evaluate-fields.ts";
import { evaluateLists, listDetails } from "./evaluate-lists.ts";
import { checkCharted, evaluateRegression } from "./evaluate-regression.ts";

const { labelCol, predictionCol, weightCol } = multiclassEvaluator.params;

/** By task, the columns that are read. */
export const EVALUATED_PARAMS = {
  regression: {
    labelCol: regressionEvaluator.params.labelCol,
    predictionCol: regressionEvaluator.params.predictionCol,
    weightCol,
  },
  classification: {
    labelCol,
    predictionCol,
    scoreCol: { ...binaryEvaluator.params.rawPredictionCol, default: "" },
    weightCol,
  },
  clustering: {
    featuresCol: clusteringEvaluator.params.featuresCol,
    predictionCol: clusteringEvaluator.params.predictionCol,
    weightCol,
  },
  ranking: {
    labelCol: rankingEvaluator.params.labelCol,
    predictionCol: rankingEvaluator.params.predictionCol,
  },
};

const EVALUATIONS = {
  regression: evaluateRegression,
  classification: evaluateClasses,
  clustering: evaluateClusters,
  ranking: evaluateLists,
};

const SETTINGS = {
  regression: ["by", "byPart"],
  classification: ["positive"],
  clustering: [],
  ranking: ["k"],
};

/** The fields that a task does not read. */
export function foreignFields(task: keyof typeof EVALUATIONS): (keyof EvaluateCell)[] {
  const own = ["input", "task", ...Object.keys(EVALUATED_PARAMS[task]), ...SETTINGS[task]];
  return evaluateFields.keyof().options.filter((field) => !own.includes(field));
}

const details = z.union([classDetails, clusterDetails, listDetails, evaluateDetails]);

export type AnyEvaluateDetails = z.infer<typeof details>;

/** The cell has no params, but fields of the same names. */
export function onCell(error: unknown): unknown {
  const asField = (fix: Fix): Fix =>
    fix.kind === "param" && !fix.ofClass
      ? { kind: "field", label: fix.label, path: [fix.param], value: fix.value }
      : fix;
  return amend(error, ({ fixes = [] }) => ({
    fixes: fixes.filter(({ kind }) => kind !== "stage").map(asField),
  }));
}

function checkMeasured(cell: EvaluateCell, schema: Schema): void {
  const columns = evaluatedColumns(cell, schema);
  if (ranksByScoreAlone(cell, schema)) columns.predictionCol = columns.labelCol;
  else if (cell.predictionCol === undefined && !findField(schema, columns.predictionCol))
    throw new Problem(
      "These rows hold no predictions.",
      "Evaluate a predict cell, or choose the actual column and a predicted one or a score.",
    );
  const task = taskOf(cell, schema);
  const foreign = foreignFields(task).find((field) => cell[field] !== undefined);
  if (foreign) {
    throw new Problem(`${foreign} does not apply to a ${task}.`, "Remove it.", {
      fixes: [{ kind: "param", label: `Remove ${foreign}`, param: foreign, value: undefined }],
    });
  }
  checkColumns(EVALUATED_PARAMS[task], columns, schema);
}

/** Only where the cell holds a model's own prediction against its own label. */
async function checksOn(cell: EvaluateCell, table: Table, pace: Pace): Promise<Fault[]> {
  const [scoring, model] = [SCORINGS.get(table), supervisedIn(table.schema)];
  const columns = evaluatedColumns(cell, table.schema);
  if (!scoring || model?.column !== columns.predictionCol || model.labelCol !== columns.labelCol) return [];
  if (model.task !== taskOf(cell, table.schema)) return [];
  return heldOutChecks(scoring, table, model, pace).catch((error: unknown) => {
    // The checks also read the training rows, and a fault in those must not cost these their scores.
    if (error instanceof Problem) return [];
    throw error;
  });
}

export const evaluateCell = defineCell<
  EvaluateCell,
  { input: "table" },
  Record<string, never>,
  AnyEvaluateDetails
>({
  type: "evaluate",
  fields: evaluateFields,
  links: { input: "table" },
  outputs: {},
  details,
  withoutRows(all) {
    if (!("task" in all)) return withoutSingleRows(all);
    if (all.task === "clustering") return { ...all, map: undefined };
    return all.task === "ranking" ? all : withoutSingleScores(all);
  },

  check(cell, { input }) {
    if (!input) return {};
    try {
      checkMeasured(cell, input);
    } catch (error) {
      throw onCell(error);
    }
    checkCharted(cell, input);
    return {};
  },

  async run(cell, { input }, { pace }) {
    if (input.rowCount === 0)
      throw new Problem("There are no rows to evaluate.", "Leave more rows for testing.");
    try {
      const evaluated = await EVALUATIONS[taskOf(cell, input.schema)](cell, input, pace);
      return { outputs: {}, ...evaluated, warnings: await checksOn(cell, input, pace) };
    } catch (error) {
      throw onCell(error);
    }
  },
});
