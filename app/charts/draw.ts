// Vega is large, so this module loads with the first chart.
import type { View } from "vega";
import embed from "vega-embed";
import { compile, type TopLevelSpec } from "vega-lite";
import type { Theme } from "../shell/shell-store.ts";
import { chartConfig, PALETTES } from "./theme.ts";

export interface Drawing {
  view: View;
  finalize(): void;
}

export interface DrawOptions {
  theme: Theme;
  renderer: "svg" | "canvas";
  signal: AbortSignal;
}

let lastInLine: Promise<unknown> = Promise.resolve();

function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

async function drawNow(
  element: HTMLElement,
  spec: TopLevelSpec,
  { theme, renderer, signal }: DrawOptions,
): Promise<Drawing | null> {
  await nextTask();
  if (signal.aborted) return null;
  const compiled = compile(spec, { config: chartConfig(PALETTES[theme]) }).spec;
  await nextTask();
  if (signal.aborted) return null;
  // `ast` has expressions interpreted, and not compiled with `new Function`.
  return embed(element, compiled, {
    mode: "vega",
    ast: true,
    actions: false,
    defaultStyle: false,
    renderer,
    tooltip: { theme },
  });
}

/** Charts are drawn one at a time and in steps, so that several at once do not hold up the page. */
export function draw(
  element: HTMLElement,
  spec: TopLevelSpec,
  options: DrawOptions,
): Promise<Drawing | null> {
  const drawing = lastInLine.then(() => drawNow(element, spec, options));
  lastInLine = drawing.catch(() => {});
  return drawing;
}
