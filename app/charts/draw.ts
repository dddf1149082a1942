// Vega is large, so this module loads with the first chart.
import { View } from "vega";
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
  points?: object[];
  signal: AbortSignal;
}

const POINTS_PER_TASK = 350;

let lastInLine: Promise<unknown> = Promise.resolve();

function nextTask(): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve));
}

/** Runs its first layout in a task of its own, apart from parsing the chart. */
class PatientView extends View {
  private hasRun = false;

  override async runAsync(...options: Parameters<View["runAsync"]>): Promise<this> {
    if (!this.hasRun) await nextTask();
    this.hasRun = true;
    await super.runAsync(...options);
    return this;
  }
}

async function drawNow(
  element: HTMLElement,
  spec: TopLevelSpec,
  { theme, points, signal }: DrawOptions,
): Promise<Drawing | null> {
  await nextTask();
  if (signal.aborted) return null;
  const compiled = compile(spec, { config: chartConfig(PALETTES[theme]) }).spec;
  await nextTask();
  if (signal.aborted) return null;
  // `ast` has expressions interpreted, and not compiled with `new Function`.
  const drawing = await embed(element, compiled, {
    mode: "vega",
    ast: true,
    viewClass: PatientView,
    actions: false,
    defaultStyle: false,
    renderer: points ? "canvas" : "svg",
    tooltip: { theme },
  });
  for (let start = 0; start < (points?.length ?? 0); start += POINTS_PER_TASK) {
    await nextTask();
    // Copies, since Vega marks each row as its own.
    const batch = points?.slice(start, start + POINTS_PER_TASK).map((point) => Object.assign({}, point));
    await drawing.view.insert("points", batch).runAsync();
  }
  return drawing;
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
