// A closer look at a search: every candidate through every param, by any metric.
import { useMemo, useState, type ReactNode } from "react";
import { plural } from "../../../src/base/words.ts";
import { metricNamed } from "../../../src/evaluation/judged-rows.ts";
import type { Leaderboard as Board } from "../../../src/tuning/leaderboard.ts";
import { Chart, type ChartPlan } from "../../charts/Chart.tsx";
import { guideText } from "../../charts/text.ts";
import { tip, TOOLTIP } from "../../charts/tooltip.ts";
import { Segments } from "../../ui/Segments.tsx";
import { dimensionOf, otherMetrics, paramDimensions, pointText, scoreBy, type Dimension } from "./board.ts";
import { Leaderboard } from "./Leaderboard.tsx";
import { brushed, ParallelLines, type Brushes } from "./ParallelLines.tsx";

const MOST_LISTED_TICKS = 7;

function againstParam(
  board: Board,
  { title, values, numbers, isLog }: Dimension,
  score: Dimension,
): ChartPlan {
  const points = board.candidates.flatMap((standing, place) => {
    const [x, y] = [values[place], score.values[place]];
    if (x === undefined || y === undefined) return [];
    return {
      x,
      y,
      isBest: place === board.best,
      ...tip(["Candidate", pointText(standing)], [score.title, y]),
    };
  });
  const axis =
    numbers && numbers.length <= MOST_LISTED_TICKS
      ? { values: numbers, format: "~g", labelOverlap: true }
      : { labelOverlap: true, labelAngle: 0 };
  return {
    title: `${score.title} by ${title}`,
    height: 210,
    spec: ({ ember, slate }) => ({
      data: { values: points.toSorted((left, right) => Number(left.isBest) - Number(right.isBest)) },
      mark: { type: "circle", size: 55, opacity: 0.8 },
      encoding: {
        x: numbers
          ? {
              field: "x",
              type: "quantitative",
              title: guideText(title),
              axis,
              scale: isLog
                ? { type: "log", nice: false, padding: 12 }
                : { zero: false, nice: false, padding: 12 },
            }
          : { field: "x", type: "nominal", title: null, axis },
        y: { field: "y", type: "quantitative", title: null, scale: { zero: false, padding: 8 } },
        color: { condition: { test: "datum.isBest", value: ember }, value: slate },
        tooltip: TOOLTIP,
      },
    }),
  };
}

export function Explorer({
  board,
  onChoose,
}: {
  board: Board;
  onChoose?: (place: number) => void;
}): ReactNode {
  const [wanted, setWanted] = useState<string>();
  const [brushing, setBrushing] = useState<{ board: Board; brushes: Brushes }>();
  const brushes = brushing?.board === board ? brushing.brushes : {};
  const metrics = [board.metric, ...otherMetrics(board).map(metricNamed)];
  const { name, title } = metrics.find((metric) => metric.name === wanted) ?? board.metric;
  const { dimensions, plans } = useMemo(() => {
    const scores = board.candidates.map((standing) => scoreBy(name, standing, board));
    const score = dimensionOf(
      title,
      scores.map((value) => (Number.isFinite(value) ? value : undefined)),
      false,
    );
    const params = paramDimensions(board);
    return {
      dimensions: [...params, score],
      plans: params.map((dimension) => againstParam(board, dimension, score)),
    };
  }, [board, name, title]);
  const picked = brushed(dimensions, brushes);

  return (
    <section className="stack" aria-label="Explore the search">
      <div className="row wrap">
        {metrics.length > 1 && (
          <Segments
            label="Metric to draw"
            value={name}
            options={metrics.map((metric) => [metric.name, metric.title])}
            onChange={setWanted}
          />
        )}
        <span className="grow" />
        <span className="soft small">
          {picked
            ? `${picked.size} of ${plural(board.candidates.length, "candidate")}`
            : "Drag along an axis to pick candidates."}
        </span>
        {picked && (
          <button className="link" onClick={() => setBrushing(undefined)}>
            Show all
          </button>
        )}
      </div>
      <ParallelLines
        board={board}
        dimensions={dimensions}
        brushes={brushes}
        onBrushes={(next) => setBrushing({ board, brushes: next })}
      />
      <Leaderboard board={board} only={picked} others={otherMetrics(board)} onChoose={onChoose} />
      <div className="small-charts">
        {plans.map((plan) => (
          <Chart key={plan.title} plan={plan} />
        ))}
      </div>
    </section>
  );
}
