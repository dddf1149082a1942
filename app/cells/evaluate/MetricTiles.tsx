import type { ReactNode } from "react";
import { formatNumber } from "../../../src/base/words.ts";
import type { Metric } from "../../../src/evaluation/metric.ts";

export function metricText(value: number): string {
  return Number.isFinite(value) ? formatNumber(value) : "undefined";
}

export function Tile({
  title,
  help,
  text,
  beside,
}: {
  title: string;
  help?: string;
  text: string;
  beside: string;
}): ReactNode {
  return (
    <div className="metric" role="group" aria-label={title} title={help}>
      <span className="soft small">{title}</span>
      <b>{text}</b>
      <span className="soft small">{beside}</span>
    </div>
  );
}

interface Props {
  metrics: readonly Pick<Metric, "name" | "title" | "help">[];
  values: Record<string, number>;
}

export function MetricTiles({
  metrics,
  values,
  beside,
}: Props & { beside: (name: string) => string }): ReactNode {
  return (
    <div className="metrics">
      {metrics.map(({ name, title, help }) => (
        <Tile key={name} title={title} help={help} text={metricText(values[name])} beside={beside(name)} />
      ))}
    </div>
  );
}

export function LesserMetrics({ metrics, values }: Props): ReactNode {
  return (
    <div className="lesser-metrics soft small">
      {metrics.map(({ name, title, help }) => (
        <span key={name} title={help}>
          {title} <b>{metricText(values[name])}</b>
        </span>
      ))}
    </div>
  );
}
