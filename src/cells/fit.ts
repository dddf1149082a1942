import { z } from "zod";
import { isRecord, sameJson } from "../base/collections.ts";
import type { Fault } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { fitChecks } from "../insight/fit-checks.ts";
import { fitPipeline, schemaAfterAll } from "../pipeline/pipeline.ts";
import type { FittedStage, Stage, StageSpec } from "../pipeline/stage.ts";
import { resolveStage } from "../stages/registry.ts";
import type { Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { Memory } from "../tuning/contest.ts";
import type { Leaderboard } from "../tuning/leaderboard.ts";
import type { Search } from "../tuning/search-definition.ts";
import { runSearch } from "../tuning/search.ts";
import { pointIn } from "../tuning/space.ts";
import { defineCell, listedLinks, type RunContext } from "./cell-type.ts";
import { clusterMapFields, trainingMap } from "./cluster-map.ts";
import { pastSearchFields, type PastSearch } from "./leaderboard-fields.ts";
import { describeModel, modelDetails, reportModel, summarizeModel, type Model } from "./model-file.ts";
import { inputsOf } from "./model-inputs.ts";
import { resolveSearch, searchFields } from "./search-fields.ts";
import { classesOf, thresholdFields, thresholdNotes, tunedOnLink, withThreshold } from "./threshold.ts";
import { trainingCurve, trainingCurveFields } from "./training-curve.ts";

const MOST_PAST_SEARCHES = 20;

const fields = z.strictObject({
  pipeline: z.string(),
  input: z.string(),
  search: searchFields.optional(),
  ...thresholdFields,
});

export type FitCell = z.infer<typeof fields>;

const fitDetails = modelDetails.extend({
  classes: z.object({ names: z.array(z.string()), values: z.array(z.number()) }).optional(),
  training: trainingCurveFields.optional(),
  map: clusterMapFields.optional(),
  /** The latest first. */
  history: z.array(pastSearchFields).optional(),
});

export type FitDetails = z.infer<typeof fitDetails>;

/** A search, or the stages of a plain fit. `inputs` are by field. Undefined while a pipeline is not known. */
export function planOf(
  { search }: FitCell,
  inputs: Record<string, unknown>,
  schema: Schema | undefined,
): Search | Stage[] | undefined {
  const rivals = (search?.rivals ?? []).map((_, place) => inputs[`search.rivals.${place}`]);
  if (![inputs.pipeline, ...rivals].every(Boolean)) return undefined;
  const pipelines = [inputs.pipeline, ...rivals] as StageSpec[][];
  return search ? resolveSearch(search, pipelines, schema) : pipelines[0].map(resolveStage);
}

/** Spark lets a search score against another column than the one learned. That is rarely meant. */
export function labelNotes({ first: { evaluator } }: Search, stages: readonly Stage[]): string[] {
  const scored = evaluator.params.labelCol;
  if (evaluator.definition.task === "clustering" || evaluator.definition.task === "ranking") return [];
  const learned = stages.findLast(({ params }) => "labelCol" in params)?.params.labelCol;
  if (learned === undefined || learned === scored) return [];
  return [
    `The search scores against ${quote(scored)}, but the pipeline learns ${quote(learned)}. Check the evaluator's labelCol.`,
  ];
}

function doubtsOn(stages: readonly FittedStage[]): Fault[] {
  return stages.flatMap(({ id, definition, model, params }) =>
    (definition.doubts?.(model, params) ?? []).map((fault) => Object.assign(fault, { stage: id })),
  );
}

/** Running a current result again is a wish to see it worked out, so then nothing is taken over. */
function memoryOf({ inputKey, before }: RunContext): Memory {
  const boards = before?.isCurrent
    ? []
    : [(before?.details as FitDetails | undefined)?.search, before?.stopped];
  return { rowsKey: inputKey, standings: boards.flatMap((board) => board?.candidates ?? []) };
}

async function fitAnew(plan: Search | Stage[], input: Table, context: RunContext): Promise<Model> {
  const started = performance.now();
  const { fitted, leaderboard, warnings } = Array.isArray(plan)
    ? {
        ...(await fitPipeline(plan, input, context, (share) => context.onProgress({ share }))),
        leaderboard: null,
        warnings: [],
      }
    : await runSearch(plan, input, context, context.onProgress, memoryOf(context));
  return {
    stages: fitted,
    search: leaderboard,
    inputs: inputsOf(fitted, input),
    steps: context.stepsBefore,
    warnings,
    ms: performance.now() - started,
  };
}

/** The model as it was fitted, before any threshold was written into it. */
function asFitted(model: Model, plan: Search | Stage[], before: FitDetails | undefined): Model {
  const board = before?.search ?? model.search;
  const standing = board?.candidates[board.chosen ?? board.best ?? 0];
  const stages = Array.isArray(plan) ? plan : plan.resolve(standing ?? plan.first).stages;
  return {
    ...model,
    search: board,
    stages: model.stages.map((stage, index) => ({ ...stage, params: stages[index].params })),
  };
}

function outcomeOf({ candidates, best, metric }: Leaderboard): Omit<PastSearch, "ms"> {
  const winner = candidates[best ?? 0];
  return {
    winner: pointIn(winner, winner.params),
    metric: metric.title,
    score: Number(winner.mean),
    candidates: candidates.length,
  };
}

function historyAfter({ before }: RunContext, board: Leaderboard | null): PastSearch[] | undefined {
  const { search, history } = (before?.details as FitDetails | undefined) ?? {};
  const keysOn = (each: Leaderboard | null): unknown => each?.candidates.map(({ key, mean }) => [key, mean]);
  if (!search || sameJson(keysOn(search), keysOn(board))) return history;
  return [{ ...outcomeOf(search), ms: before?.ms ?? 0 }, ...(history ?? [])].slice(0, MOST_PAST_SEARCHES);
}

export const fitCell = defineCell({
  type: "fit",
  fields,
  links: { pipeline: "pipeline", input: "table" },
  moreLinks: (cell) => [
    ...tunedOnLink(cell),
    ...listedLinks("search.rivals", isRecord(cell.search) && cell.search.rivals, "pipeline"),
  ],
  outputs: { main: "model" },
  isCostly: true,
  cheapFields: Object.keys(thresholdFields),
  details: fitDetails,
  withoutRows: (details) => ({ ...details, map: undefined }),

  // The steps are known only by running, and matter only to rows that ask to repeat them.
  check(cell, shapes) {
    const plan = planOf(cell, shapes, shapes.input);
    if (!plan) return {};
    if (shapes.input && Array.isArray(plan)) schemaAfterAll(plan, shapes.input);
    return {
      main: {
        stages: withThreshold(Array.isArray(plan) ? plan : plan.first.stages, cell.threshold),
        steps: [],
      },
    };
  },

  async run(cell, inputs, context) {
    const { input } = inputs;
    const plan = planOf(cell, inputs, input.schema) ?? [];
    const fitted = context.earlier
      ? asFitted(context.earlier as Model, plan, context.before?.details as FitDetails | undefined)
      : await fitAnew(plan, input, context);
    const model = { ...fitted, stages: withThreshold(fitted.stages, cell.threshold) };
    const checks = await fitChecks(model.stages, input, model.search?.metric, context.pace);
    return {
      outputs: { main: model },
      summary: summarizeModel(model),
      notes: [...(Array.isArray(plan) ? [] : labelNotes(plan, model.stages)), ...thresholdNotes(cell)],
      warnings: [...checks, ...(model.warnings ?? []), ...doubtsOn(model.stages)],
      details: async (): Promise<FitDetails> => ({
        ...describeModel(model),
        classes: classesOf(model.stages),
        training: await trainingCurve(model.stages, input, context.pace),
        map: await trainingMap(model.stages, input, context.pace),
        history: historyAfter(context, model.search),
      }),
      report: () => reportModel(model),
    };
  },
});
