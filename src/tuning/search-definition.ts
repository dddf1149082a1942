import type { Evaluator } from "../evaluation/evaluators.ts";
import type { Stage } from "../pipeline/stage.ts";
import type { Validation } from "./folds.ts";
import type { Point, Space } from "./space.ts";

export const STRATEGY_NAMES = ["grid", "random", "stepwise", "halving", "bayesian"] as const;
export type StrategyName = (typeof STRATEGY_NAMES)[number];

/** A point, as the whole pipeline with its values written in. */
export interface Candidate extends Point {
  stages: Stage[];
  evaluator: Evaluator;
}

export interface Budget {
  maxCandidates?: number;
  maxSeconds?: number;
  /** A score that is good enough. */
  stopAt?: number;
}

/** A search that is checked and complete. */
export interface Search {
  spaces: Space[];
  resolve(point: Point): Candidate;
  /** The first of the grid. */
  first: Candidate;
  strategy: StrategyName;
  /** Decides which candidates are drawn. */
  strategySeed: number;
  budget: Budget;
  /** How many leading stages are fitted once, on all rows, and not in each fold. */
  fittedOnce: number;
  validation: Validation;
  /** The number of outer folds that score the search itself. */
  nested?: number;
  /** The candidate that is fitted in place of the winner. */
  choice?: Point;
  /** The name of the positive class, where that is not the second. */
  positive?: string;
}
