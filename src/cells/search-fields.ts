// From the `search` of a fit cell, as it is written, to a search that is checked and complete.
import { z } from "zod";
import { amend, arisenIn, attempt, Problem, type Fault } from "../base/problem.ts";
import { quote, suggest } from "../base/words.ts";
import { binaryEvaluator } from "../evaluation/binary-evaluator.ts";
import { resolveEvaluator } from "../evaluation/evaluators.ts";
import type { Values } from "../pipeline/params.ts";
import { schemaAfterAll } from "../pipeline/pipeline.ts";
import type { StageSpec } from "../pipeline/stage.ts";
import { resolveStage } from "../stages/registry.ts";
import type { Schema } from "../table/schema.ts";
import {
  checkGrid,
  checkGridSize,
  firstCandidate,
  parseGridKey,
  withCandidate,
  type Grid,
} from "../tuning/grid.ts";
import { STRATEGY_NAMES, type Candidate, type Search } from "../tuning/search-definition.ts";
import { gridOf, pointIn, SCALES, type Point, type Space } from "../tuning/space.ts";
import { STRATEGIES } from "../tuning/strategies.ts";
import { pointFields } from "./leaderboard-fields.ts";
import { checkEvaluator, evaluatorFor, withScoreColumns } from "./search-evaluator.ts";
import { checkRanges, spacesOf, type Pipelines } from "./search-spaces.ts";
import { paramFields } from "./stage-fields.ts";
import { requireWithin, searchFix, validationFields, validationOf } from "./validation-fields.ts";

const MOST_DRAWN = 10_000;
const MOST_SECONDS = 1_000_000;

export const searchFields = validationFields.extend({
  grid: z.record(z.string(), z.array(z.unknown())).optional(),
  /** Keys of the grid whose values stand for all that lies between them. */
  ranges: z.record(z.string(), z.enum(SCALES)).optional(),
  strategy: z.enum(STRATEGY_NAMES).optional(),
  strategySeed: z.int().optional(),
  maxCandidates: z.int().optional(),
  maxSeconds: z.number().optional(),
  stopAt: z.number().optional(),
  /** More pipelines, which are tried on the same folds. */
  rivals: z.array(z.string()).optional(),
  /** The candidate to fit in place of the winner. */
  choose: pointFields.strict().optional(),
  evaluator: z.strictObject({ stage: z.string(), params: paramFields }).optional(),
  from: z.string().optional(),
  /** The name of the positive class, for an area under a curve. */
  positive: z.union([z.string(), z.number(), z.boolean()]).optional(),
});

export type SearchFields = z.infer<typeof searchFields>;

function countFittedOnce({ from, grid = {} }: SearchFields, specs: readonly StageSpec[]): number {
  if (from === undefined) return 0;
  const ids = specs.map(({ id }) => id);
  const fix = searchFix("Fit every stage in each fold", "from", undefined);
  if (!ids.includes(from))
    throw new Problem(
      `from names ${quote(from)}, which is no stage of the pipeline.`,
      suggest(from, ids),
      fix,
    );
  const early = Object.keys(grid).find((key) => ids.indexOf(parseGridKey(key).stageId) < ids.indexOf(from));
  if (early === undefined) return ids.indexOf(from);
  throw new Problem(
    `The grid tries ${quote(early)}, but the stages before ${quote(from)} are fitted only once.`,
    "Start the folds at an earlier stage.",
    fix,
  );
}

/** The first candidate, and each other value in its place: enough to find a mistake while a person types. */
function sampleGrid(grid: Grid): Values[] {
  const first = firstCandidate(grid);
  const variations = Object.entries(grid).flatMap(([key, values]) =>
    values.slice(1).map((value) => ({ ...first, [key]: value })),
  );
  return [first, ...variations];
}

/** One for each value. A value that works beside no other is a mistake, while one bad pair only fails its candidates. */
function soundCandidates(space: Space, resolve: Search["resolve"]): Candidate[] {
  function firstSound(grid: Grid): Candidate {
    let firstFault: Fault | undefined;
    for (const params of sampleGrid(grid)) {
      const { value, fault } = attempt(() => resolve(pointIn(space, params)));
      if (value) return value;
      firstFault ??= fault;
    }
    throw Problem.from(firstFault as Fault);
  }
  const grid = gridOf(space);
  const pinned = space.axes.flatMap(({ key, values }) =>
    values.map((value) => ({ ...grid, [key]: [value] })),
  );
  return [grid, ...pinned].map(firstSound);
}

function checkStrategy(fields: SearchFields, spaces: Space[]): void {
  const { strategy = "grid", ranges = {}, maxCandidates } = fields;
  const hasRanges = Object.keys(ranges).length > 0;
  requireWithin("maxCandidates", maxCandidates, [1, MOST_DRAWN], 30);
  requireWithin("maxSeconds", fields.maxSeconds, [0, MOST_SECONDS], 60);
  if (hasRanges && !STRATEGIES[strategy].takesRanges) {
    const fix = searchFix("Search at random", "strategy", "random");
    throw new Problem(
      `The strategy ${quote(strategy)} tries only listed values, but the search has ranges.`,
      "Remove them, or draw from them.",
      fix,
    );
  }
  checkRanges(ranges, spaces);
  const listsAll =
    strategy === "grid" || (strategy === "halving" && !hasRanges && maxCandidates === undefined);
  for (const space of listsAll ? spaces : []) checkGridSize(gridOf(space));
  if (fields.from !== undefined && spaces.length > 1) {
    const fix = searchFix("Fit every stage in each fold", "from", undefined);
    throw new Problem(
      "The search has both from and rivals, which share no stages.",
      "Keep one of them.",
      fix,
    );
  }
}

function checkScoring({ positive, leaveOut }: SearchFields, { evaluator: { definition } }: Candidate): void {
  if (positive !== undefined && definition !== binaryEvaluator) {
    const fix = searchFix("Remove positive", "positive", undefined);
    throw new Problem(
      "positive goes only with an area under a curve.",
      "Remove it, or set the evaluator's metricLabel.",
      fix,
    );
  }
  if (leaveOut !== undefined && (definition.task === "clustering" || definition.task === "ranking")) {
    const fix = searchFix("Use plain folds", "leaveOut", undefined);
    throw new Problem(
      `leaveOut cannot score a ${definition.task}, which needs many rows from one fit.`,
      "Use folds.",
      fix,
    );
  }
}

function checkChoice(choice: Point, spaces: Space[], resolve: Search["resolve"]): void {
  const fix = searchFix("Take the winner", "choose", undefined);
  const keys = spaces.find(({ learner }) => learner === choice.learner)?.axes.map(({ key }) => key);
  const chosenKeys = Object.keys(choice.params);
  if (keys?.length !== chosenKeys.length || !chosenKeys.every((key) => keys.includes(key)))
    throw new Problem(
      "The candidate in choose has other params than the search now tries.",
      "Choose again after the search.",
      fix,
    );
  try {
    resolve(choice);
  } catch (error) {
    throw amend(error, ({ message }) => ({ message: `choose: ${message}`, ...fix }));
  }
}

export function resolveSearch(fields: SearchFields, pipelines: Pipelines, input: Schema | undefined): Search {
  const { grid = {}, maxCandidates, maxSeconds, stopAt } = fields;
  checkGrid(grid, pipelines.flat());
  const spaces = spacesOf(fields, pipelines);
  checkStrategy(fields, spaces);
  const scoring =
    fields.evaluator ?? evaluatorFor(withCandidate(pipelines[0], firstCandidate(gridOf(spaces[0]))));

  function resolve(point: Point): Candidate {
    try {
      const specs = pipelines[spaces.findIndex(({ learner }) => learner === point.learner)];
      const stages = withCandidate(specs, point.params).map(resolveStage);
      const output = input && schemaAfterAll(stages, input);
      const evaluator = resolveEvaluator(withScoreColumns(scoring, output));
      if (output) checkEvaluator(evaluator, output);
      return { ...pointIn(point, point.params), stages, evaluator };
    } catch (error) {
      throw point.learner === undefined ? error : arisenIn(point.learner, error);
    }
  }
  const [first] = spaces.flatMap((space) => soundCandidates(space, resolve));
  checkScoring(fields, first);
  if (fields.choose) checkChoice(fields.choose, spaces, resolve);
  const validation = validationOf(fields, input);
  return {
    spaces,
    resolve,
    first,
    strategy: fields.strategy ?? "grid",
    strategySeed: fields.strategySeed ?? validation.seed,
    budget: { maxCandidates, maxSeconds, stopAt },
    validation,
    nested: fields.nested,
    choice: fields.choose,
    positive: fields.positive?.toString(),
    fittedOnce: countFittedOnce(fields, pipelines[0]),
  };
}
