// The cells that Spark cannot run, found before anything is written or started.
import { attempt, faultText, Problem, type Fault } from "../base/problem.ts";
import { cellAndStage } from "../base/words.ts";
import type { CellAnalysis } from "../notebook/analysis.ts";
import type { Writing } from "./cell-writer.ts";
import { CELL_WRITERS } from "./cells/registry.ts";

export interface Refusal {
  cell: string;
  fault: Fault;
  /** Set where the cell only shows something, so that the rest can go on without it. */
  isLeftOut: boolean;
}

export type Analyses = ReadonlyMap<string, CellAnalysis>;

export function inputShapes({ inputs }: CellAnalysis, analyses: Analyses): Writing["shapes"] {
  const entries = Object.entries(inputs).map(([field, { cell, part }]) => [
    field,
    analyses.get(cell)?.shapes[part],
  ]);
  return Object.fromEntries(entries);
}

/** A cell with a mistake of its own is not asked. */
export function refusalOf(analysis: CellAnalysis, analyses: Analyses): Refusal | undefined {
  const { cell, type, fault: mistake } = analysis;
  if (!type || mistake) return undefined;
  const writer = CELL_WRITERS.get(cell.type);
  const unknown = {
    message: `Spark has nothing like this ${cell.type} cell.`,
    advice: "Run it in Kindling, on a sample.",
  };
  const fault = writer
    ? attempt(() => writer.refuses?.(cell, inputShapes(analysis, analyses))).value
    : unknown;
  return fault && { cell: cell.name, fault, isLeftOut: Object.keys(type.outputs).length === 0 };
}

export function refusalText({ cell, fault, isLeftOut }: Refusal): string {
  return `Cell ${cellAndStage(cell, fault)}${isLeftOut ? " is left out" : ""}: ${faultText(fault)}`;
}

/** Gives the cells that are left out. Throws if Spark cannot run one that others need. */
export function requireRunnable(analyses: Analyses): Refusal[] {
  const refusals = [...analyses.values()].flatMap((analysis) => refusalOf(analysis, analyses) ?? []);
  const blocking = refusals.filter(({ isLeftOut }) => !isLeftOut);
  if (blocking.length === 0) return refusals;
  throw new Problem("Spark cannot run this notebook.", blocking.map(refusalText).join(" "));
}
