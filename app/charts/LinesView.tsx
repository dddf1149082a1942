import { useMemo, type ReactNode } from "react";
import { shorten } from "../../src/base/words.ts";
import type { Lines } from "../../src/insight/figures.ts";
import { Chart, type ChartPlan } from "./Chart.tsx";
import { diagonal, shareAxis, type Layer } from "./shares.ts";
import { guideText } from "./text.ts";
import { tip, TOOLTIP } from "./tooltip.ts";

const MOST_DOTS = 30;

function linesPlan({ title, x, y, lines, isRoc }: Lines): ChartPlan {
  // By place, since two lines may have one name.
  const keys = lines.map(({ name }, place) => `${place} ${guideText(shorten(name, 40))}`);
  const values = lines.flatMap(({ name, points }, place) =>
    points.map((point, order) => ({
      ...point,
      order,
      key: keys[place],
      ...tip(["Line", name], [x, point.x], [y, point.y]),
    })),
  );
  const axis = (field: string, text: string): ReturnType<typeof shareAxis> =>
    isRoc
      ? shareAxis(field, text)
      : { field, type: "quantitative", title: guideText(text), scale: { zero: false, nice: field === "y" } };
  return {
    title,
    height: 300,
    spec(palette) {
      const legend = {
        orient: "bottom" as const,
        symbolType: "stroke",
        labelExpr: "slice(datum.value, indexof(datum.value, ' ') + 1)",
      };
      const layer: Layer = {
        data: { values },
        mark: { type: "line", point: !isRoc && lines.every(({ points }) => points.length <= MOST_DOTS) },
        encoding: {
          x: axis("x", x),
          y: axis("y", y),
          order: { field: "order", type: "quantitative" },
          color: {
            field: "key",
            type: "nominal",
            scale: { domain: keys, range: palette.series },
            legend: lines.length > 1 ? legend : null,
          },
          tooltip: TOOLTIP,
        },
      };
      return { layer: isRoc ? [layer, diagonal(palette)] : [layer] };
    },
  };
}

export function LinesView({ view }: { view: Lines }): ReactNode {
  const content = JSON.stringify(view);
  return <Chart plan={useMemo(() => linesPlan(JSON.parse(content)), [content])} />;
}
