// The pipelines that a first search tries, and its grid.
import type { SearchFields } from "../../cells/search-fields.ts";
import { DEFAULT_SEED } from "../../cells/split.ts";
import { DEFAULT_FOLDS } from "../../cells/validation-fields.ts";
import type { Values } from "../../pipeline/params.ts";
import type { StageSpec } from "../../pipeline/stage.ts";
import { gridKey, type Grid } from "../../tuning/grid.ts";
import type { Feature } from "./column-roles.ts";
import { Names } from "./drafting.ts";
import { assembled, featureStages } from "./feature-stages.ts";
import type { Label } from "./label.ts";

/** Room for the most categories that are indexed, and the one for those never seen. */
const BINS = 64;
const WIDEST_FOR_TREES = 2000;
const VOCABULARY = { trees: 100, besideColumns: 500, alone: 10_000 };
const SMALL_TABLE = 3000;

interface Learner {
  id: string;
  title: string;
  stage: string;
  params: Values;
  grid: Grid;
}

export interface Lineup {
  pipelines: { name: string; title: string; stages: StageSpec[] }[];
  search: SearchFields;
  isAveraged: boolean;
}

function trees(classCount: number, rowCount: number): Learner {
  const isSmall = rowCount < SMALL_TABLE;
  if (classCount > 2) {
    const params = { numTrees: isSmall ? 100 : 40, maxBins: BINS, seed: DEFAULT_SEED };
    return {
      id: "forest",
      title: "a random forest",
      stage: "RandomForestClassifier",
      params,
      grid: { maxDepth: isSmall ? [4, 8, 12] : [10, 16] },
    };
  }
  return {
    id: "trees",
    title: "boosted trees",
    stage: classCount === 0 ? "GBTRegressor" : "GBTClassifier",
    params: {
      maxBins: BINS,
      minInstancesPerNode: Math.min(10, Math.ceil(rowCount / 100)),
      subsamplingRate: 0.8,
      seed: DEFAULT_SEED,
    },
    grid: isSmall
      ? { maxDepth: [1, 2, 3, 5], maxIter: [10, 25, 50, 100, 200] }
      : { maxDepth: [3, 5, 7], maxIter: [50, 100, 200] },
  };
}

function linear(classCount: number, isWide: boolean): Learner {
  const grid = { regParam: [0.001, 0.01, 0.1] };
  if (classCount === 0)
    return {
      id: "linear",
      title: "linear regression",
      stage: "LinearRegression",
      params: isWide ? { solver: "l-bfgs" } : {},
      grid,
    };
  return {
    id: "linear",
    title: "logistic regression",
    stage: "LogisticRegression",
    params: {},
    grid: classCount > 5 ? { regParam: [0.01] } : grid,
  };
}

function evaluatorOf({ classCount }: Label, columns: Values): SearchFields["evaluator"] {
  const { labelCol, predictionCol } = columns;
  if (classCount === 2) return { stage: "BinaryClassificationEvaluator", params: { labelCol } };
  return {
    stage: classCount === 0 ? "RegressionEvaluator" : "MulticlassClassificationEvaluator",
    params: { labelCol, ...(predictionCol !== undefined && { predictionCol }) },
  };
}

/** Spark's own names for what a learner reads and writes, except where the table has such a column. */
function learnerColumns({ classCount }: Label, names: Names): Values {
  const usual = ["features", "prediction", ...(classCount > 0 ? ["rawPrediction", "probability"] : [])];
  return Object.fromEntries(
    usual.map((name) => [`${name}Col`, names.claim(name)]).filter(([param, name]) => param !== `${name}Col`),
  );
}

/** `taken` are the table's columns, and `isNumeric` says whether the label holds numbers. */
export function lineupFor(
  label: Label,
  features: Feature[],
  { rowCount, taken, isNumeric }: { rowCount: number; taken: string[]; isNumeric: boolean },
): Lineup {
  const isText = ({ role }: Feature): boolean => role === "text" || role === "words";
  const isAllText = features.every(isText);
  const isTooWide = features.some(({ size = 0 }) => size > WIDEST_FOR_TREES);
  const straight = linear(label.classCount, isTooWide || features.some(isText));
  const learners = isAllText || isTooWide ? [straight] : [trees(label.classCount, rowCount), straight];

  const shared = new Names(taken);
  const labelCol = label.order ? shared.claim("label") : label.name;
  const columns: Values = { labelCol, ...learnerColumns(label, shared) };
  const isAveraged = label.classCount <= 2 && (isNumeric || label.order !== undefined);
  const indexer = {
    id: "label",
    stage: "StringIndexer",
    params: { inputCol: label.name, outputCol: labelCol, stringOrderType: label.order },
  };
  const pipelines = learners.map((learner) => {
    const isOneHot = learner === straight;
    const ownVocabulary = isAllText ? VOCABULARY.alone : VOCABULARY.besideColumns;
    const how = {
      isOneHot,
      meanOf: isAveraged ? labelCol : undefined,
      vocabSize: isOneHot ? ownVocabulary : VOCABULARY.trees,
    };
    const stages = [
      ...(label.order ? [indexer] : []),
      ...assembled(featureStages(features, how, new Names(taken)), String(columns.featuresCol ?? "features")),
      {
        id: learner.id,
        stage: learner.stage,
        params: { ...columns, ...learner.params, ...singleValues(learner.grid) },
      },
    ];
    return { name: learner.id, title: learner.title, stages };
  });
  const swept = learners.flatMap(({ id, grid }) =>
    Object.entries(grid)
      .filter(([, values]) => values.length > 1)
      .map(([param, values]) => [gridKey(id, param), values]),
  );
  const search = {
    grid: Object.fromEntries(swept),
    numFolds: DEFAULT_FOLDS,
    seed: DEFAULT_SEED,
    evaluator: evaluatorOf(label, columns),
  };
  return { pipelines, search: label.classCount > 0 ? { ...search, stratified: true } : search, isAveraged };
}

function singleValues(grid: Grid): Values {
  return Object.fromEntries(
    Object.entries(grid).flatMap(([param, values]) => (values.length === 1 ? [[param, values[0]]] : [])),
  );
}
