import { param, type ValuesOf } from "../pipeline/params.ts";
import { asRecommender, likedPairsIn, pairsIn, topPicks } from "../stages/recommendation/top-picks.ts";
import { datumAt, type Datum } from "../table/datum.ts";
import type { Prediction } from "../table/schema.ts";
import { columnOf, type Table } from "../table/table.ts";
import type { Measuring } from "./metric.ts";
import { RANKING_METRICS, rankingMetrics, type Ranked, type RankingMetrics } from "./ranking-metrics.ts";

const params = {
  metricName: param.choice({
    label: "Metric",
    help: "What decides the winner.",
    options: RANKING_METRICS.map(({ name }) => name),
    default: "meanAveragePrecision",
  }),
  k: param.integer({
    label: "List length",
    help: "How many of the best items are judged.",
    min: 1,
    default: 10,
  }),
  labelCol: param.column({
    label: "Wanted",
    help: "The list of the items that are wanted.",
    accepts: ["array"],
    default: "label",
  }),
  predictionCol: param.column({
    label: "Ranked",
    help: "The list of recommended items, the best first.",
    accepts: ["array"],
    default: "prediction",
  }),
};

type Values = Omit<ValuesOf<typeof params>, "metricName">;

export function listsIn(table: Table, { labelCol, predictionCol }: Values): Ranked[] {
  const listAt = (name: string, row: number): Datum[] => [datumAt(columnOf(table, name), row) ?? []].flat();
  return Array.from({ length: table.rowCount }, (_, row) => ({
    picks: listAt(predictionCol, row),
    wanted: new Set(listAt(labelCol, row)),
  }));
}

/** Spark's takes lists alone. Behind a recommender, the lists are its best k for each user, of the items not yet rated. */
async function measure(values: Values, table: Table, { pace, learner }: Measuring): Promise<RankingMetrics> {
  const fitted = asRecommender(learner?.stage);
  if (!fitted || !learner) return rankingMetrics(listsIn(table, values), values.k);
  const liked = [...(await likedPairsIn(fitted, "users", table, pace))];
  const leftOut = await pairsIn(fitted, "users", learner.train, pace);
  const request = {
    audience: "users",
    places: liked.map(([user]) => user),
    count: values.k,
    leftOut,
  } as const;
  const lists = await topPicks(fitted.model, request, pace);
  return rankingMetrics(
    lists.map((picks, index) => ({ picks: picks.map(({ place }) => place), wanted: liked[index][1] })),
    values.k,
  );
}

export const rankingEvaluator = {
  name: "RankingEvaluator",
  task: "ranking",
  params,
  metrics: RANKING_METRICS,
  unread: (_values: unknown, prediction: Prediction): string[] =>
    prediction.task === "regression" && prediction.rates ? ["labelCol", "predictionCol"] : [],
  measure,
} as const;
