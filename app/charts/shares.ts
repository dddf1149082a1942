// Pieces of charts whose axes run from 0 to 1.
import type { TopLevelSpec } from "vega-lite";
import { guideText } from "./text.ts";
import type { Palette } from "./theme.ts";

export type Layer = Extract<TopLevelSpec, { layer: unknown }>["layer"][number];

interface Axis {
  field: string;
  type: "quantitative";
  title: string;
  scale: { domain?: number[]; nice?: boolean; zero?: boolean };
}

export function shareAxis(field: string, title: string): Axis {
  return { field, type: "quantitative", title: guideText(title), scale: { domain: [0, 1] } };
}

/** What chance would give. */
export function diagonal({ bars }: Palette): Layer {
  return {
    data: { values: [0, 1].map((end) => ({ x: end, y: end })) },
    mark: { type: "line", color: bars, strokeDash: [4, 4], strokeWidth: 1 },
    encoding: { x: { field: "x", type: "quantitative" }, y: { field: "y", type: "quantitative" } },
  };
}
