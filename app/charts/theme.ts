import type { Config } from "vega-lite";
import type { Theme } from "../shell/shell-store.ts";

/** Written out, and not read from CSS, since a saved chart has to carry its own colours. */
export const PALETTES = {
  light: {
    card: "#ffffff",
    ink: "#1f1d1a",
    soft: "#6b665e",
    grid: "#efede9",
    ember: "#c8480c",
    wash: "#fdf0e7",
    slate: "#4a6480",
    bars: "#b7c1cc",
  },
  dark: {
    card: "#201e1b",
    ink: "#eeebe6",
    soft: "#a8a298",
    grid: "#312e2a",
    ember: "#f2874c",
    wash: "#372519",
    slate: "#8fabca",
    bars: "#52647a",
  },
} satisfies Record<Theme, Record<string, string>>;

export type Palette = (typeof PALETTES)[Theme];

export function chartConfig({ card, ink, soft, grid, ember }: Palette): Config {
  return {
    background: card,
    font: "Inter, system-ui, sans-serif",
    padding: 6,
    view: { stroke: null },
    title: { anchor: "start", fontSize: 13, fontWeight: 600, color: ink, offset: 12, subtitleColor: soft },
    axis: {
      domain: false,
      ticks: false,
      labelPadding: 6,
      labelLimit: 140,
      labelFontSize: 11,
      labelColor: soft,
      gridColor: grid,
      titleColor: soft,
      titleFontWeight: 400,
      titlePadding: 8,
      titleLimit: 300,
      tickCount: 5,
    },
    axisX: { grid: false },
    legend: { title: null, labelFontSize: 12, labelColor: soft },
    // Vega-Lite would write each mark's description as an expression, with a person's column names inside it.
    mark: { color: ember, aria: false },
  };
}
