import type { ReactNode } from "react";
import { formatCount, formatDuration, formatNumber, plural } from "../../../src/base/words.ts";
import type { CompareDetails } from "../../../src/cells/compare.ts";
import { metricNamed } from "../../../src/evaluation/judged-rows.ts";
import type { Estimate } from "../../../src/insight/comparison.ts";
import type { Lines } from "../../../src/insight/figures.ts";
import { meritOf } from "../../../src/tuning/leaderboard.ts";
import { LinesView } from "../../charts/LinesView.tsx";
import { metricText } from "../evaluate/MetricTiles.tsx";
import { TableView } from "../fit/TableView.tsx";

interface Props {
  details: CompareDetails;
  /** By place. */
  names: string[];
}

function spanText({ low, high }: Estimate): string {
  return `${metricText(low)} to ${metricText(high)}`;
}

function MetricsTable({ details: { contenders, rows }, names }: Props): ReactNode {
  const metrics = [...new Set(contenders.flatMap((each) => Object.keys(each.metrics)))].map(metricNamed);
  const merit = (estimate: Estimate | undefined, name: string): number =>
    meritOf(estimate?.value ?? null, metricNamed(name));
  const isBest = (estimate: Estimate, name: string): boolean =>
    contenders.every((other) => merit(other.metrics[name], name) <= merit(estimate, name));
  return (
    <div className="field">
      <div className="table-scroll">
        <table className="comparison" aria-label="Metrics side by side">
          <thead>
            <tr>
              <th className="left">Model or score</th>
              {metrics.map(({ name, title, help }) => (
                <th key={name} title={help}>
                  {title}
                </th>
              ))}
              <th>Fit time</th>
            </tr>
          </thead>
          <tbody>
            {[...contenders.entries()].map(([place, { metrics: own, fitMs }]) => (
              <tr key={place}>
                <td className="left">{names[place]}</td>
                {metrics.map(({ name }) => (
                  <td key={name}>
                    {own[name] ? (
                      <>
                        <span className={isBest(own[name], name) ? "leader" : undefined}>
                          {metricText(own[name].value)}
                        </span>
                        <span className="soft small">{spanText(own[name])}</span>
                      </>
                    ) : (
                      "–"
                    )}
                  </td>
                ))}
                <td>{fitMs === null ? "–" : formatDuration(fitMs)}</td>
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      <span className="soft small">
        On {plural(rows, "row")}. Below each figure is its 95% bootstrap interval.
      </span>
    </div>
  );
}

function verdicts({ details: { contenders }, names }: Props): string[] {
  return contenders.flatMap(({ gaps }, place) => {
    const [name, gap] = Object.entries(gaps).find(([, { low }]) => Number.isFinite(low)) ?? [];
    if (!name || !gap) return [];
    const { title, higherIsBetter } = metricNamed(name);
    const figures = `its ${title} differs by ${formatNumber(gap.value)} (${spanText(gap)})`;
    if (gap.low <= 0 && gap.high >= 0)
      return `These rows cannot tell ${names[place]} from ${names[0]}: ${figures}.`;
    return `${names[place]} is ${gap.value > 0 === higherIsBetter ? "better" : "worse"} than ${names[0]} by more than chance: ${figures}.`;
  });
}

function curvesOf({ details: { contenders, classes, labelCol }, names }: Props): Lines {
  const lines = contenders
    .map(({ curve }, place) => ({ name: names[place], points: curve }))
    .filter(({ points }) => points.length > 0);
  if (classes.length > 0)
    return {
      kind: "lines",
      title: "ROC curves",
      x: "False positive rate",
      y: "True positive rate",
      isRoc: true,
      lines,
    };
  return { kind: "lines", title: "Residuals", x: `Actual less predicted ${labelCol}`, y: "Rows", lines };
}

function TopRows({ details: { contenders, overlaps, top, positive, labelCol }, names }: Props): ReactNode {
  const hits = contenders.flatMap((own, place) => (own.hits === null ? [] : [[names[place], top, own.hits]]));
  const shared = overlaps.map(({ first, second, rows, hits: both }) => [
    `Both ${names[first]} and ${names[second]}`,
    rows,
    both,
  ]);
  const remark =
    positive === undefined
      ? `A hit is a row whose ${labelCol} is truly among the highest ${formatCount(top)}.`
      : `A hit is a row whose ${labelCol} is ${positive}.`;
  if (hits.length === 0) return null;
  return (
    <TableView
      view={{
        kind: "table",
        title: `The top ${formatCount(top)} of each`,
        columns: ["Picked by", "Rows", "Hits"],
        rows: [...hits, ...shared],
        remark,
      }}
    />
  );
}

export function Comparison(props: Props): ReactNode {
  const curves = curvesOf(props);
  return (
    <>
      <MetricsTable {...props} />
      {verdicts(props).map((verdict) => (
        <p key={verdict}>{verdict}</p>
      ))}
      <div className="model-views">
        {curves.lines.length > 0 && <LinesView view={curves} />}
        <TopRows {...props} />
      </div>
    </>
  );
}
