import type { TopLevelSpec } from "vega-lite";
import { formatNumber } from "../../../src/base/words.ts";
import type { TestChart } from "../../../src/cells/test/finding.ts";
import type { ChartPlan } from "../../charts/Chart.tsx";
import { drawable, guideText } from "../../charts/text.ts";
import { tip, TOOLTIP } from "../../charts/tooltip.ts";

const GRID_LINE = 28;
const THIN_GRID_LINE = 14;
const MOST_WRITTEN_ROWS = 20;
const NARROWEST_WRITTEN_CELL = 40;
/** A logarithmic axis needs a floor. */
const SMALLEST_DRAWN_P = 1e-16;

type ChartOf<Kind> = Extract<TestChart, { kind: Kind }>;

/** By place, since two names may read alike. */
const keyOf = (name: string, place: number): string => `${place} ${drawable(name)}`;
const KEY_LABEL = "slice(datum.value, indexof(datum.value, ' ') + 1)";

function keyedAxis(field: string, title: string, more: object = {}): object {
  return {
    field,
    type: "nominal",
    sort: null,
    title: title ? guideText(title) : null,
    axis: { labelExpr: KEY_LABEL, grid: false, ...more },
  };
}

export function countsPlan({ title, categories, observed, expected }: ChartOf<"counts">): ChartPlan {
  const values = categories.map((name, place) => ({
    key: keyOf(name, place),
    observed: observed[place],
    expected: expected[place],
    ...tip(["Category", name], ["Observed", observed[place]], ["Expected", expected[place]]),
  }));
  const along = (field: string): object => ({ x: { field, type: "quantitative", title: "Count" } });
  return {
    title,
    subtitle: "Bars are observed, and strokes expected.",
    height: 100 + 26 * categories.length,
    spec: ({ bars, ember }) =>
      ({
        data: { values },
        encoding: { y: keyedAxis("key", ""), tooltip: TOOLTIP },
        layer: [
          { mark: { type: "bar", color: bars, height: { band: 0.7 } }, encoding: along("observed") },
          {
            mark: { type: "tick", color: ember, thickness: 3, size: 24, opacity: 1 },
            encoding: along("expected"),
          },
        ],
      }) as TopLevelSpec,
  };
}

export function gridPlan({
  title,
  subtitle,
  axes,
  rows,
  columns,
  shades,
  values,
  measures,
  seconds,
}: ChartOf<"grid">): ChartPlan {
  const isShare =
    values.flat().every((value) => !(Math.abs(value) > 1)) && !values.flat().every(Number.isInteger);
  const cells = rows.flatMap((rowName, row) =>
    columns.flatMap((columnName, column) => {
      const value = values[row]?.[column] ?? Number.NaN;
      const written = isShare ? value.toFixed(2) : formatNumber(value);
      return {
        row: keyOf(rowName, row),
        column: keyOf(columnName, column),
        shade: Math.max(-1, Math.min(1, shades[row]?.[column] || 0)),
        text: Number.isNaN(value) ? "–" : written,
        ...tip(
          ["Row", rowName],
          ["Column", columnName],
          [measures[0], value],
          [measures[1], seconds[row]?.[column]],
        ),
      };
    }),
  );
  const isTall = rows.length > MOST_WRITTEN_ROWS;
  const longest = Math.max(...columns.map(({ length }) => length));
  const isTilted = columns.length * longest > 40;
  return {
    title,
    subtitle,
    height: (isTilted ? 170 : 120) + (isTall ? THIN_GRID_LINE : GRID_LINE) * rows.length,
    spec({ card, grid, ink, ember, series }, width) {
      const fill = {
        field: "shade",
        type: "quantitative",
        scale: { domain: [-1, 0, 1], range: [series[0], grid, ember], interpolate: "rgb" },
        legend: null,
      };
      const colour = { condition: { test: "abs(datum.shade) > 0.65", value: card }, value: ink };
      const hasRoom = !isTall && (width - 120) / columns.length >= NARROWEST_WRITTEN_CELL;
      return {
        data: { values: cells },
        encoding: {
          x: keyedAxis("column", axes[0], {
            labelAngle: isTilted ? -40 : 0,
            labelLimit: 100,
            labelOverlap: false,
          }),
          y: keyedAxis("row", axes[1]),
          tooltip: TOOLTIP,
        },
        layer: [
          { mark: { type: "rect", stroke: card, strokeWidth: 1.5 }, encoding: { fill } },
          ...(hasRoom
            ? [{ mark: { type: "text", fontSize: 12 }, encoding: { text: { field: "text" }, color: colour } }]
            : []),
        ],
      } as TopLevelSpec;
    },
  };
}

export function linesPlan({ title, axes, xs, lines, level }: ChartOf<"lines">): ChartPlan {
  const isPValue = level !== undefined;
  const names = lines.map(({ name }, place) => keyOf(name, place));
  const values = lines.flatMap(({ name, ys }, place) =>
    xs
      .map((x, at) => ({
        x,
        y: isPValue ? Math.max(ys[at], SMALLEST_DRAWN_P) : ys[at],
        line: names[place],
        ...tip([axes[0], x], [name, ys[at]]),
      }))
      .filter(({ y }) => Number.isFinite(y)),
  );
  const x = {
    field: "x",
    type: "quantitative",
    title: guideText(axes[0]),
    scale: { zero: false, nice: false },
    axis: isPValue ? { tickMinStep: 1, format: "d" } : {},
  };
  const y = {
    field: "y",
    type: "quantitative",
    title: axes[1],
    scale: { type: isPValue ? "log" : "linear", domainMax: 1 },
    axis: { format: ".2~g" },
  };
  return {
    title,
    subtitle: isPValue ? `The dashed line is ${level}.` : undefined,
    height: 300,
    spec({ slate, ember }) {
      const legend = lines.length > 1 ? { orient: "bottom", labelExpr: KEY_LABEL, labelLimit: 220 } : null;
      const color = {
        field: "line",
        type: "nominal",
        scale: { domain: names, range: [slate, ember] },
        legend,
      };
      const mark = {
        type: "line",
        point: isPValue && xs.length <= 60,
        interpolate: isPValue ? "linear" : "step-after",
      };
      const rule = {
        data: { values: [{ y: level }] },
        mark: { type: "rule", color: ember, strokeDash: [5, 4] },
        encoding: { y },
      };
      return {
        layer: [
          { data: { values }, mark, encoding: { x, y, color, tooltip: TOOLTIP } },
          ...(isPValue ? [rule] : []),
        ],
      } as TopLevelSpec;
    },
  };
}
