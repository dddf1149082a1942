// What must be the same for all candidates of a search in Spark.
import { attempt } from "../base/problem.ts";
import { checkEvaluator } from "../cells/search-evaluator.ts";
import { lastClassifier } from "../cells/threshold.ts";
import type { Evaluator } from "../evaluation/evaluators.ts";
import { schemaAfterAll } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import { findField, type Schema } from "../table/schema.ts";
import { firstCandidate, parseGridKey } from "../tuning/grid.ts";
import { labelIndexer } from "../tuning/known-classes.ts";
import type { Candidate, Search } from "../tuning/search-definition.ts";
import { gridOf, pointIn } from "../tuning/space.ts";
import { scoresLists, searchEvaluator } from "./evaluators.ts";

export const firstOfEach = ({ spaces, resolve }: Search): Candidate[] =>
  spaces.flatMap(
    (space) => attempt(() => resolve(pointIn(space, firstCandidate(gridOf(space))))).value ?? [],
  );

/** The stages of a plain fit, or those of each rival's first candidate. */
export function stagesOfAll(plan: Search | Stage[]): Stage[] {
  return Array.isArray(plan) ? plan : [plan.first, ...firstOfEach(plan)].flatMap(({ stages }) => stages);
}

/** One that can score every rival. Probabilities rank the rows of any model, where raw scores may not. */
export function sharedEvaluator(search: Search, schema: Schema | undefined): Evaluator | undefined {
  if (scoresLists(search.first)) return searchEvaluator(search.first);
  const rivals = [search.first, ...firstOfEach(search)];
  const byProbability = rivals.find(
    ({ evaluator, stages }) =>
      evaluator.params.rawPredictionCol === lastClassifier(stages)?.params.probabilityCol,
  );
  const { evaluator } = byProbability ?? search.first;
  const fits = ({ stages }: Candidate): boolean =>
    !schema || !attempt(() => checkEvaluator(evaluator, schemaAfterAll(stages, schema))).fault;
  return rivals.every(fits) ? evaluator : undefined;
}

/** The indexer that makes nothing but the label. Fitted once, it gives every fold the same classes. */
export function soleLabelIndexer(
  { first: { stages }, fittedOnce, spaces }: Search,
  schema: Schema,
): Stage | undefined {
  const inFolds = stages.slice(fittedOnce);
  const found = labelIndexer(inFolds, String(lastClassifier(stages)?.params.labelCol));
  const stage = inFolds.find(({ id }) => id === found?.id);
  const isSwept = spaces.some(({ axes }) => axes.some(({ key }) => parseGridKey(key).stageId === found?.id));
  const isSole = stage !== undefined && [stage.params.inputCols ?? ""].flat().length === 1;
  return isSole && !isSwept && findField(schema, String(found?.params.inputCol)) ? stage : undefined;
}
