// What every explanation is given, and what it gives.
import { Problem } from "../base/problem.ts";
import { quote, suggest } from "../base/words.ts";
import type { Supervised } from "../evaluation/judged-rows.ts";
import type { Workplace } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import type { Table } from "../table/table.ts";
import type { Figure } from "./figures.ts";

export interface Question extends Workplace {
  stages: readonly FittedStage[];
  learner: FittedStage;
  /** As they are before the stages. */
  rows: Table;
  training?: Table;
  column?: string;
  /** Counts from 1. */
  row: number;
  className?: string;
  seed: number;
  onProgress(share: number): void;
}

export interface Explanation {
  figures: Figure[];
  /** For `kindling run --json`. Public: keys may be added, but never changed. */
  findings: Record<string, unknown>[];
  totals?: Record<string, unknown>;
}

export function requireTraining({ training }: Question): Table {
  if (training) return training;
  throw new Problem("This needs the rows that the model learned from.", "Choose them in trainedOn.");
}

/** The class that was asked for, or else `usual`. */
export function classAsked(
  { className }: Question,
  model: Supervised,
  usual: number,
): { number: number; name: string } | undefined {
  if (model.task !== "classification") return undefined;
  const { names = [] } = model.classes ?? {};
  const number = className === undefined ? usual : names.indexOf(className);
  if (number >= 0) return { number, name: names[number] };
  throw new Problem(
    `class names ${quote(className)}, which is no class of the model.`,
    suggest(className ?? "", names),
    {
      fixes: [{ kind: "field", label: "Let Kindling choose", path: ["class"], value: undefined }],
    },
  );
}
