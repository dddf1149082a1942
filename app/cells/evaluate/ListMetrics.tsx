import type { ReactNode } from "react";
import { plural } from "../../../src/base/words.ts";
import type { ListScores } from "../../../src/cells/evaluate-lists.ts";
import { RANKING_METRICS } from "../../../src/evaluation/ranking-metrics.ts";
import { LesserMetrics, metricText, MetricTiles } from "./MetricTiles.tsx";

export function ListMetrics({ scores: { k, lists, metrics, baseline } }: { scores: ListScores }): ReactNode {
  const titled = RANKING_METRICS.map((metric) => ({
    ...metric,
    title: metric.title.replace(/k$/, String(k)),
  }));
  const beside = (name: string): string =>
    baseline ? `The most popular would get ${metricText(baseline[name])}` : `Over ${plural(lists, "list")}`;
  return (
    <>
      <MetricTiles metrics={titled.slice(2)} values={metrics} beside={beside} />
      <LesserMetrics metrics={titled.slice(0, 2)} values={metrics} />
    </>
  );
}
