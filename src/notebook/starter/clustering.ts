// The cells that look for groups of like rows.
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { DEFAULT_SEED } from "../../cells/split.ts";
import { DEFAULT_FOLDS } from "../../cells/validation-fields.ts";
import { namesOfType } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
import { Names, type Draft } from "./drafting.ts";
import { assembled, featureStages, featureWords } from "./feature-stages.ts";
import { requireEnoughRows } from "./label.ts";
import { prepared } from "./preparing.ts";
import { leftOutWords, putBackOffers, survey, thinning } from "./survey.ts";

const MOST_ROWS = 100_000;
const VOCABULARY = 200;
const WIDEST_CENTRED = 1000;

export async function writeClustering(draft: Draft, source: string, table: Table, pace: Pace): Promise<void> {
  requireEnoughRows(table.rowCount, "");
  const found = await survey(table, table.rowCount, undefined, pace);
  const amounts = found.features.filter(({ role }) => role === "number" || role === "vector");
  // Scaled one-hot slots would make each rare category a cluster of its own.
  const hasAmounts = amounts.length >= 2 || amounts.some(({ role }) => role === "vector");
  const used = hasAmounts ? amounts : found.features;
  const unused = found.features.filter((feature) => !used.includes(feature));
  const leftOut = [
    ...found.leftOut,
    ...unused.map(({ name, role }) => ({
      name,
      reason: "holds no amount to measure a distance in",
      canReturn: role !== "date",
    })),
  ];
  const names = new Names(namesOfType(table.schema));
  const { steps, features } = await prepared(used, found.sample, names, pace);
  if (features.length === 0)
    throw new Problem(
      "No column is left to find clusters in: all are ids or constants.",
      "Add columns that describe each row.",
    );

  const thinned = thinning(table.rowCount, MOST_ROWS);
  draft.say("about clusters", [
    "## Finding clusters",
    "k-means groups rows that lie near one another. Each column is scaled first, so that none counts for more by its units alone.",
    thinned.words,
  ]);
  const allSteps = [...thinned.steps, ...steps];
  const input =
    allSteps.length > 0 ? draft.add("clean", "table", { input: source, steps: allSteps }) : source;
  draft.say("about columns", [leftOutWords(leftOut), featureWords(features, false)], putBackOffers(leftOut));
  const [raw, featuresCol, predictionCol] = ["unscaled", "features", "cluster"].map((name) =>
    names.claim(name),
  );
  const withMean = hasAmounts && features.every(({ size = 1 }) => size <= WIDEST_CENTRED);
  const stages = [
    ...assembled(featureStages(features, { isOneHot: true, vocabSize: VOCABULARY }, names), raw),
    {
      id: "scale",
      stage: hasAmounts ? "StandardScaler" : "MaxAbsScaler",
      params: { inputCol: raw, outputCol: featuresCol, ...(withMean && { withMean }) },
    },
    {
      id: "kmeans",
      stage: "KMeans",
      params: { featuresCol, predictionCol, maxIter: 100, seed: DEFAULT_SEED },
    },
  ];
  const pipeline = draft.add("clusters", "pipeline", { stages });
  draft.say("about search", [
    "The search tries several numbers of clusters, and takes the one whose clusters stand furthest apart, by the silhouette.",
  ]);
  const search = { grid: { "kmeans.k": [2, 3, 4, 5, 6, 8] }, numFolds: DEFAULT_FOLDS, seed: DEFAULT_SEED };
  const model = draft.add("model", "fit", { pipeline, input, search });
  draft.add("report", "evaluate", { input: draft.add("grouped", "predict", { model, input }) });
}
