import { sum } from "../base/collections.ts";
import { Problem } from "../base/problem.ts";
import { inEvaluator, type Evaluator, type Metric } from "../evaluation/evaluators.ts";
import type { Values } from "../pipeline/params.ts";
import { fitPipeline, trainingCost, type Workplace } from "../pipeline/pipeline.ts";
import type { FittedStage, Stage } from "../pipeline/stage.ts";
import type { Table } from "../table/table.ts";
import { foldCount, takeFold, trainingShare, type Validation } from "./folds.ts";
import { planCost, planSearch } from "./plan.ts";
import { PlanRunner } from "./run-plan.ts";

export interface Search {
  /** In grid order: the swept values, and the whole pipeline with them written in. */
  candidates: { params: Values; stages: Stage[] }[];
  /** How many leading stages are fitted once, on all rows, and not in each fold. */
  fittedOnce: number;
  validation: Validation;
  evaluator: Evaluator;
}

export interface Standing {
  params: Values;
  /** Null where a fold is still to come. */
  folds: (number | null)[];
  /** Null until every fold is in. */
  mean: number | null;
}

export interface Leaderboard {
  metric: Metric;
  candidates: Standing[];
  /** The winner's place in `candidates`, once it is known. */
  best: number | null;
}

export interface SearchProgress {
  /** Of all the work, from 0 to 1. */
  share: number;
  leaderboard: Leaderboard;
}

/** The first of the best, as in Spark. An undefined score never wins. */
function pickWinner({ metric, candidates }: Leaderboard): number {
  const merits = candidates.map(({ mean }) => (metric.higherIsBetter ? 1 : -1) * (mean ?? Number.NaN));
  const defined = merits.filter(Number.isFinite);
  if (defined.length > 0) return merits.indexOf(Math.max(...defined));
  throw new Problem(
    `${metric.title} is undefined for every candidate.`,
    "That happens when the label does not vary within a fold. Use more rows, fewer folds, or another metric.",
  );
}

function score({ definition, params, metric }: Evaluator, rows: Table): number {
  if (rows.rowCount === 0) {
    throw new Problem(
      "The pipeline skipped every validation row.",
      'Check the stages whose handleInvalid is "skip".',
    );
  }
  try {
    return definition.measure(params, rows)[metric.name];
  } catch (error) {
    throw inEvaluator(error);
  }
}

/** Scores every candidate on every fold, then fits the winner on all rows. */
export async function runSearch(
  { candidates, fittedOnce, validation, evaluator }: Search,
  input: Table,
  workplace: Workplace,
  onProgress: (progress: SearchProgress) => void,
): Promise<{ fitted: FittedStage[]; leaderboard: Leaderboard }> {
  const folds = foldCount(validation);
  const leaderboard: Leaderboard = {
    metric: evaluator.metric,
    candidates: candidates.map(({ params }) => ({
      params,
      folds: Array<null>(folds).fill(null),
      mean: null,
    })),
    best: null,
  };
  const searched = candidates.map(({ stages }) => stages.slice(fittedOnce));
  const plan = planSearch(searched);

  // Until the winner is known, its refit is taken to cost what the dearest candidate would.
  const searchCost = planCost(plan) * folds;
  const refitCost =
    Math.max(...searched.map((stages) => sum(stages.map(trainingCost)))) / trainingShare(validation);
  let spent = 0;
  const report = (refitShare = 0): void =>
    onProgress({ share: (spent + refitShare * refitCost) / (searchCost + refitCost || 1), leaderboard });
  report();

  const head = await fitPipeline(candidates[0].stages.slice(0, fittedOnce), input, workplace);
  const table = await head.outputRows();
  const runner = new PlanRunner(workplace, folds, {
    onWork(cost) {
      spent += cost;
      report();
    },
    onFinished(finished, fold, rows) {
      const value = score(evaluator, rows);
      for (const standing of finished.map((candidate) => leaderboard.candidates[candidate])) {
        standing.folds[fold] = value;
        const scores = standing.folds.filter((each) => each !== null);
        if (scores.length === folds) standing.mean = sum(scores) / folds;
      }
      report();
    },
  });
  await runner.run(plan, (fold) => takeFold(table, validation, fold));

  leaderboard.best = pickWinner(leaderboard);
  report();
  const tail = await fitPipeline(searched[leaderboard.best], table, workplace, report);
  return { fitted: [...head.fitted, ...tail.fitted], leaderboard };
}
