// Nested cross-validation: the whole search is run on a part of the rows, and its winner is scored on the rest.
import { arisenIn } from "../base/problem.ts";
import { transformAll, type Workplace } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { slotsOf, type Table } from "../table/table.ts";
import type { Fold, Validation } from "./folds.ts";
import type { Leaderboard, Nested } from "./leaderboard.ts";
import { measureFold } from "./measure-fold.ts";
import type { Search } from "./search-definition.ts";
import { pointIn } from "./space.ts";

const MOST_FEATURES_LISTED = 100;

function selectedIn(fitted: readonly FittedStage[], scored: Table): string[] {
  const selector = fitted.findLast(({ definition }) => definition.name.endsWith("Selector"));
  return selector
    ? [...new Set(slotsOf(scored, String(selector.params.outputCol)).map(({ name }) => name))]
    : [];
}

/** With another seed, so that the inner folds are drawn apart from these. */
export function outerFolds({ nested = 0, validation }: Search): Validation & { numFolds: number } {
  const { seed, stratified, groupCol, timeCol } = validation;
  return { numFolds: nested, seed: seed + 1, stratified, groupCol, timeCol };
}

export async function scoreNested(
  search: Search,
  outerFoldAt: (index: number) => Fold,
  { pace }: Workplace,
  searchOn: (rows: Table, fold: number) => Promise<{ fitted: FittedStage[]; leaderboard: Leaderboard }>,
): Promise<Nested> {
  const nested: Nested = { scores: [], winners: [], features: [] };
  const counts = new Map<string, number>();
  for (let fold = 0; fold < (search.nested ?? 0); fold++) {
    try {
      const { train, validation } = outerFoldAt(fold);
      const { fitted, leaderboard } = await searchOn(train, fold);
      const winner = leaderboard.candidates[leaderboard.best ?? 0];
      const scored = await transformAll(fitted, validation, pace);
      const learner = {
        stage: fitted[fitted.length - 1],
        train: await transformAll(fitted.slice(0, -1), train, pace),
      };
      const { value } = await measureFold(search.resolve(winner).evaluator, scored, {
        pace,
        positive: search.positive,
        learner,
      });
      nested.scores.push(value);
      nested.winners.push(pointIn(winner, winner.params));
      for (const name of selectedIn(fitted, scored)) counts.set(name, (counts.get(name) ?? 0) + 1);
    } catch (error) {
      throw arisenIn(`In outer fold ${fold + 1} of ${search.nested}`, error);
    }
  }
  const features = [...counts].map(([name, count]) => ({ name, count }));
  return {
    ...nested,
    features: features.toSorted((left, right) => right.count - left.count).slice(0, MOST_FEATURES_LISTED),
  };
}
