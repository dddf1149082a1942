import { useMemo, useState, type ReactNode } from "react";
import { groupBy } from "../../../src/base/collections.ts";
import { rankedPlaces, type Leaderboard } from "../../../src/tuning/leaderboard.ts";
import { Chart, type ChartPlan } from "../../charts/Chart.tsx";
import { tip, TOOLTIP } from "../../charts/tooltip.ts";
import { Select, type Option } from "../../ui/Select.tsx";
import { valueText } from "../pipeline/values.ts";
import { keyTitle, scoreText, variedKeys } from "./board.ts";

const CELL_HEIGHT = 44;
const LABEL_WIDTH = 44;
const MOST_LABELLED_ROWS = 12;

/** Only a grid of one learner fills its squares. */
export function suitsHeatMap(board: Leaderboard): boolean {
  const sizes = variedKeys(board).map((key) => groupBy(board.candidates, ({ params }) => params[key]).length);
  const squares = sizes.reduce((count, size) => count * size, 1);
  return (
    sizes.length > 0 &&
    board.candidates[0].learner === undefined &&
    squares <= board.candidates.filter(({ mean }) => mean !== null).length
  );
}

/** Each square shows the best of the candidates that have its two values. Better is always stronger. */
function heatMapPlan(
  board: Leaderboard,
  keys: string[],
  across: string,
  down: string | undefined,
): ChartPlan {
  const { candidates, metric } = board;
  const textAt = (place: number, key: string | undefined): string =>
    key === undefined ? "" : valueText(candidates[place].params[key]);
  const domainOf = (key: string | undefined): string[] => [
    ...new Set(candidates.map((_, place) => textAt(place, key))),
  ];
  const squares = groupBy(rankedPlaces(board), (place) => [textAt(place, across), textAt(place, down)]).map(
    ([place]) => place,
  );
  const means = squares.map((place) => candidates[place].mean ?? Number.NaN).filter(Number.isFinite);
  const [best, worst] = [means[0], means[means.length - 1]];
  const values = squares.map((place) => {
    const { mean } = candidates[place];
    const merit = best === worst ? 1 : ((mean ?? worst) - worst) / (best - worst);
    return {
      across: textAt(place, across),
      down: textAt(place, down),
      score: scoreText(mean),
      ...tip(...keys.map((key): [string, string] => [keyTitle(key, keys), textAt(place, key)]), [
        metric.title,
        scoreText(mean),
      ]),
      merit: Number.isFinite(merit) ? merit : 0,
    };
  });
  const [columns, rows] = [domainOf(across), domainOf(down)];
  const scale = { paddingInner: 0.05, paddingOuter: 0 };

  return {
    title:
      keys.length > 2
        ? `Best ${metric.title} for each pair`
        : `${candidates[0].folds.length !== 1 ? "Mean" : "Held-out"} ${metric.title}`,
    height: 76 + CELL_HEIGHT * Math.min(rows.length, 7),
    spec({ wash, ember, ink, card }, width) {
      const hasRoom = (width - 60) / columns.length >= LABEL_WIDTH && rows.length <= MOST_LABELLED_ROWS;
      return {
        data: { values },
        encoding: {
          x: {
            field: "across",
            type: "ordinal",
            title: keyTitle(across, keys),
            scale: { ...scale, domain: columns },
            axis: { labelAngle: 0, labelOverlap: true, labelLimit: width / columns.length + 20 },
          },
          y: {
            field: "down",
            type: "ordinal",
            title: down && keyTitle(down, keys),
            scale: { ...scale, domain: rows },
            axis: down ? { labelLimit: 80, labelOverlap: true } : null,
          },
          tooltip: TOOLTIP,
        },
        layer: [
          {
            mark: { type: "rect", cornerRadius: 5 },
            encoding: {
              fill: {
                field: "merit",
                type: "quantitative",
                legend: null,
                scale: { domain: [0, 1], range: [wash, ember], interpolate: "rgb" },
              },
            },
          },
          {
            mark: { type: "text", fontSize: 12, opacity: hasRoom ? 1 : 0 },
            encoding: {
              text: { field: "score" },
              color: { condition: { test: { field: "merit", gt: 0.7 }, value: card }, value: ink },
            },
          },
        ],
      };
    },
  };
}

export function HeatMap({ board }: { board: Leaderboard }): ReactNode {
  const keys = useMemo(() => variedKeys(board), [board]);
  const [chosen, setChosen] = useState<{ across?: string; down?: string }>({});
  const across = keys.find((key) => key === chosen.across) ?? keys[keys.length - 1];
  const others = keys.filter((key) => key !== across);
  const down = others.find((key) => key === chosen.down) ?? others.at(-1);
  const plan = useMemo(() => heatMapPlan(board, keys, across, down), [board, keys, across, down]);
  const options = (list: string[]): Option<string>[] => list.map((key) => [key, keyTitle(key, keys)]);

  return (
    <div className="field">
      <Chart plan={plan} />
      {keys.length > 2 && (
        <div className="row small">
          <span className="control grow">
            <Select
              label="Param down the heat map"
              value={down ?? ""}
              options={options(others)}
              onChange={(key) => setChosen({ across, down: key })}
            />
          </span>
          by
          <span className="control grow">
            <Select
              label="Param across the heat map"
              value={across}
              options={options(keys)}
              onChange={(key) => setChosen({ across: key, down })}
            />
          </span>
        </div>
      )}
    </div>
  );
}
