import { useMemo, type ReactNode } from "react";
import type { View } from "../../../src/pipeline/stage.ts";
import { Chart, type ChartPlan } from "../../charts/Chart.tsx";
import { guideText } from "../../charts/text.ts";
import { tip, TOOLTIP } from "../../charts/tooltip.ts";

type Curve = Extract<View, { kind: "curve" }>;

function curvePlan({ title, x, y, points }: Curve): ChartPlan {
  const axis = points.every((point) => Number.isInteger(point.x)) ? { tickMinStep: 1, format: ",d" } : {};
  return {
    title,
    height: 240,
    spec: ({ slate }) => ({
      data: { values: points.map((point) => ({ ...point, ...tip([x, point.x], [y, point.y]) })) },
      mark: { type: "line", color: slate, point: points.length <= 30 && { color: slate } },
      encoding: {
        x: { field: "x", type: "quantitative", title: guideText(x), axis, scale: { zero: false } },
        y: { field: "y", type: "quantitative", title: guideText(y), scale: { zero: false } },
        tooltip: TOOLTIP,
      },
    }),
  };
}

export function CurveView({ view }: { view: Curve }): ReactNode {
  const content = JSON.stringify(view);
  return <Chart plan={useMemo(() => curvePlan(JSON.parse(content)), [content])} />;
}
