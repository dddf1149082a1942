import { sum } from "../base/collections.ts";
import { Problem, type Fault } from "../base/problem.ts";
import { inEvaluator, type Evaluator } from "../evaluation/evaluators.ts";
import type { Measuring } from "../evaluation/metric.ts";
import type { Values } from "../pipeline/params.ts";
import { fitPipeline, trainingCost, type Workplace } from "../pipeline/pipeline.ts";
import type { FittedStage, Stage } from "../pipeline/stage.ts";
import { unseenRows } from "../stages/recommendation/recommender.ts";
import { asRecommender } from "../stages/recommendation/top-picks.ts";
import { groupRows, type Groups } from "../stats/groups.ts";
import { columnOf, type Table } from "../table/table.ts";
import { withBinsForAllRows } from "./bins-needed.ts";
import { foldCount, foldsOf, trainingShare, type Validation } from "./folds.ts";
import { knownClasses, rareClassWarnings, type KnownClasses } from "./known-classes.ts";
import { settle, type Leaderboard } from "./leaderboard.ts";
import { planCost, planSearch } from "./plan.ts";
import { PlanRunner } from "./run-plan.ts";

export interface Search {
  /** In grid order: the swept values, and the whole pipeline with them written in. */
  candidates: { params: Values; stages: Stage[] }[];
  /** How many leading stages are fitted once, on all rows, and not in each fold. */
  fittedOnce: number;
  validation: Validation;
  evaluator: Evaluator;
  /** The name of the positive class, where that is not the second. */
  positive?: string;
}

export interface SearchProgress {
  /** Of all the work, from 0 to 1. */
  share: number;
  leaderboard: Leaderboard;
}

function strata({ table, column }: KnownClasses, { pace }: Workplace): Promise<Groups> {
  if (column !== undefined) return groupRows([columnOf(table, column)], table.rowCount, pace);
  throw new Problem(
    "Stratified folds need a classifier whose classes are a column of the rows.",
    "Derive that column in a Table cell, or use plain folds.",
    {
      fixes: [{ kind: "field", label: "Use plain folds", path: ["search", "stratified"], value: undefined }],
    },
  );
}

/** `folds` has how many validation rows each fold had, and how many of them a recommender dropped. */
function coldStartWarnings(folds: { given: number; dropped: number }[]): Fault[] {
  const dropped = sum(folds.map((fold) => fold.dropped));
  if (dropped === 0) return [];
  return [
    {
      message: `In the folds, ${unseenRows(dropped, sum(folds.map(({ given }) => given)))}.`,
      advice: 'The scores leave those out, since coldStartStrategy is "drop".',
    },
  ];
}

async function score(
  { definition, params, metric }: Evaluator,
  rows: Table,
  measuring: Measuring,
): Promise<number> {
  if (rows.rowCount === 0 && asRecommender(measuring.learner?.stage)) {
    throw new Problem(
      'Every validation row has a user or an item that the model never saw, and coldStartStrategy "drop" left it out.',
      "Check userCol and itemCol: an id must come up in several rows.",
    );
  }
  if (rows.rowCount === 0) {
    throw new Problem(
      "The pipeline skipped every validation row.",
      'Check the stages whose handleInvalid is "skip".',
    );
  }
  try {
    return (await definition.measure(params, rows, measuring))[metric.name];
  } catch (error) {
    throw inEvaluator(error);
  }
}

/** Scores every candidate on every fold, then fits the winner on all rows. */
export async function runSearch(
  { candidates, fittedOnce, validation, evaluator, positive }: Search,
  input: Table,
  workplace: Workplace,
  onProgress: (progress: SearchProgress) => void,
): Promise<{ fitted: FittedStage[]; leaderboard: Leaderboard; warnings: Fault[] }> {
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
  const known = await knownClasses(searched[0], table, workplace);
  const coldFolds: { given: number; dropped: number }[] = [];
  const runner = new PlanRunner(workplace, folds, {
    onWork(cost) {
      spent += cost;
      report();
    },
    async onFinished(finished, fold, rows, learner) {
      const value = await score(evaluator, rows, { pace: workplace.pace, positive, learner });
      if (learner && asRecommender(learner.stage) && finished.includes(0))
        coldFolds.push({ given: rows.rowCount + learner.dropped, dropped: learner.dropped });
      for (const standing of finished.map((candidate) => leaderboard.candidates[candidate])) {
        standing.folds[fold] = value;
        const scores = standing.folds.filter((each) => each !== null);
        if (scores.length === folds) standing.mean = sum(scores) / folds;
      }
      report();
    },
  });
  const classRows = validation.stratified ? await strata(known, workplace) : undefined;
  await runner.run(plan, foldsOf(known.table, validation, classRows)).catch(async (error: unknown) => {
    throw await withBinsForAllRows(error, searched, table, workplace);
  });

  const warnings = [
    ...(known.classes ? rareClassWarnings(known.classes, folds) : []),
    ...coldStartWarnings(coldFolds),
    ...settle(leaderboard, known.column !== undefined && !validation.stratified),
  ];
  report();
  const tail = await fitPipeline(searched[leaderboard.best ?? 0], table, workplace, report);
  return { fitted: [...head.fitted, ...tail.fitted], leaderboard, warnings };
}
