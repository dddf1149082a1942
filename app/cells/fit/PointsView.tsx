import { useMemo, type ReactNode } from "react";
import type { TopLevelSpec } from "vega-lite";
import type { PointsPlot } from "../../../src/pipeline/stage.ts";
import { Chart, type ChartPlan } from "../../charts/Chart.tsx";
import { ramp } from "../../charts/ramp.ts";
import { guideText } from "../../charts/text.ts";
import type { Palette } from "../../charts/theme.ts";
import { tip, TOOLTIP } from "../../charts/tooltip.ts";

const MOST_IN_LEGEND = 16;

function colourOf(groups: string[] | undefined, { series, slate }: Palette): object {
  if (!groups) return { value: slate };
  const range = groups.length > series.length ? ramp(series, groups.length) : series;
  const legend = groups.length <= MOST_IN_LEGEND ? { orient: "bottom", columns: 4, symbolOpacity: 1 } : null;
  return { field: "group", type: "nominal", scale: { domain: groups.map(guideText), range }, legend };
}

function layersOf({ groups, line = [], landmarks = [] }: PointsPlot, palette: Palette): object[] {
  const { card, ember, ink } = palette;
  const marked = { values: landmarks };
  const rings = [
    { data: marked, mark: { type: "circle", size: 330, opacity: 0.9, color: card, stroke: ink } },
    {
      data: marked,
      mark: { type: "text", fontSize: 11, fontWeight: 600, color: ink },
      encoding: { text: { field: "name" } },
    },
  ];
  return [
    {
      data: { name: "points" },
      mark: { type: "circle", size: 22, opacity: 0.55 },
      encoding: { color: colourOf(groups, palette), tooltip: TOOLTIP },
    },
    ...(line.length > 0
      ? [{ data: { values: line }, mark: { type: "line", color: ember, strokeWidth: 1.5 } }]
      : []),
    ...(landmarks.length > 0 ? rings : []),
  ];
}

function pointsPlan(plot: PointsPlot): ChartPlan {
  const { title, subtitle, x, y, groups } = plot;
  // The points come a batch at a time, so the scales cannot follow from them.
  function domainOf(field: "x" | "y"): number[] {
    const values = [...plot.points, ...(plot.line ?? [])].map((point) => point[field]);
    return values.length > 0 ? [Math.min(...values), Math.max(...values)] : [0, 1];
  }
  const axis = (field: "x" | "y", name: string): object => ({
    field,
    type: "quantitative",
    title: guideText(name),
    scale: { domain: domainOf(field), zero: false, padding: 10, nice: false },
  });
  const points = plot.points.map((point) => {
    const group = groups?.[point.group ?? 0];
    const lines = tip([x, point.x], [y, point.y]).tip;
    return {
      x: point.x,
      y: point.y,
      group: group && guideText(group),
      tip: group ? { title: group, ...lines } : lines,
    };
  });
  return {
    title,
    subtitle,
    points,
    height: groups ? 380 : 290,
    spec: (palette) =>
      ({ encoding: { x: axis("x", x), y: axis("y", y) }, layer: layersOf(plot, palette) }) as TopLevelSpec,
  };
}

export function PointsView({ view }: { view: PointsPlot }): ReactNode {
  return <Chart plan={useMemo(() => pointsPlan(view), [view])} />;
}
