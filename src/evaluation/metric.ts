import type { Pace } from "../base/pace.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import type { Table } from "../table/table.ts";

/** What an evaluator may need beside the rows. */
export interface Measuring {
  pace: Pace;
  /** The name of the positive class, of two. */
  positive?: string;
  /** In a search: the last stage, and the rows that it learned from. */
  learner?: { stage: FittedStage; train: Table };
}

export interface Metric {
  /** Spark's `metricName`. */
  name: string;
  title: string;
  help: string;
  higherIsBetter: boolean;
}
