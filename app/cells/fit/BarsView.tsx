import { useMemo, type ReactNode } from "react";
import { formatNumber } from "../../../src/base/words.ts";
import type { View } from "../../../src/pipeline/stage.ts";
import { Chart, type ChartPlan } from "../../charts/Chart.tsx";
import { tip, TOOLTIP } from "../../charts/tooltip.ts";

const BAR_HEIGHT = 22;
/** Beyond the longest bar, as a share of their span. */
const ROOM_FOR_TEXT = 0.25;

type Bars = Extract<View, { kind: "bars" }>;

function barsPlan({ title, measure, bars }: Bars): ChartPlan {
  const values = bars.map(({ value }) => value);
  const [least, most] = [Math.min(0, ...values), Math.max(0, ...values)];
  const room = ROOM_FOR_TEXT * (most - least);
  const domain = room === 0 ? [0, 1] : [least, most + room];
  // By rank, since two bars may have one name.
  const rows = bars.map(({ name, value }, rank) => ({
    key: `${rank} ${name}`,
    value,
    // A negative bar has its figure across the axis, where it cannot run into the names.
    end: Math.max(0, value),
    text: formatNumber(value),
    ...tip([name, value]),
  }));
  return {
    title,
    height: 76 + BAR_HEIGHT * bars.length,
    spec: ({ slate, soft, ember }) => ({
      data: { values: rows },
      encoding: {
        y: {
          field: "key",
          type: "nominal",
          sort: null,
          title: null,
          axis: { labelFontSize: 12, labelExpr: "slice(datum.value, indexof(datum.value, ' ') + 1)" },
        },
        x: { field: "value", type: "quantitative", title: measure, scale: { domain, nice: false } },
        tooltip: TOOLTIP,
      },
      layer: [
        {
          mark: { type: "bar", height: { band: 0.8 } },
          encoding: {
            color: { condition: { test: "datum.value > 0", value: ember }, value: slate },
          },
        },
        {
          mark: {
            type: "text",
            align: "left",
            dx: 5,
            fontSize: 11,
            color: soft,
          },
          encoding: { x: { field: "end", type: "quantitative" }, text: { field: "text" } },
        },
      ],
    }),
  };
}

export function BarsView({ view }: { view: Bars }): ReactNode {
  // By content: turning a page of the text beside it brings the same bars as a new object.
  const content = JSON.stringify(view);
  return <Chart plan={useMemo(() => barsPlan(JSON.parse(content)), [content])} />;
}
