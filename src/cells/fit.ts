import { z } from "zod";
import type { Fault } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { fitPipeline, schemaAfterAll } from "../pipeline/pipeline.ts";
import type { FittedStage, Stage } from "../pipeline/stage.ts";
import { resolveStage } from "../stages/registry.ts";
import type { Table } from "../table/table.ts";
import { runSearch, type Search } from "../tuning/search.ts";
import { defineCell, type RunContext } from "./cell-type.ts";
import { clusterMapFields, trainingMap } from "./cluster-map.ts";
import { describeModel, modelDetails, reportModel, summarizeModel, type Model } from "./model-file.ts";
import { inputsOf } from "./model-inputs.ts";
import { resolveSearch, searchFields } from "./search-fields.ts";
import { classesOf, thresholdFields, thresholdNotes, tunedOnLink, withThreshold } from "./threshold.ts";
import { trainingCurve, trainingCurveFields } from "./training-curve.ts";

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
});

export type FitDetails = z.infer<typeof fitDetails>;

/** Spark lets a search score against another column than the one learned. That is rarely meant. */
function labelNotes({ candidates, evaluator }: Search): string[] {
  const scored = evaluator.params.labelCol;
  if (evaluator.definition.task === "clustering" || evaluator.definition.task === "ranking") return [];
  const labels = candidates.map(
    ({ stages }) => stages.findLast(({ params }) => "labelCol" in params)?.params.labelCol,
  );
  const other = labels.find((label) => label !== scored);
  if (other === undefined) return [];
  return [
    `The search scores against ${quote(scored)}, but the pipeline learns ${quote(other)}. Check the evaluator's labelCol.`,
  ];
}

function doubtsOn(stages: readonly FittedStage[]): Fault[] {
  return stages.flatMap(({ id, definition, model, params }) =>
    (definition.doubts?.(model, params) ?? []).map((fault) => Object.assign(fault, { stage: id })),
  );
}

async function fitAnew(plan: Search | Stage[], input: Table, context: RunContext): Promise<Model> {
  const { fitted, leaderboard, warnings } = Array.isArray(plan)
    ? {
        ...(await fitPipeline(plan, input, context, (share) => context.onProgress({ share }))),
        leaderboard: null,
        warnings: [],
      }
    : await runSearch(plan, input, context, context.onProgress);
  return {
    stages: fitted,
    search: leaderboard,
    inputs: inputsOf(fitted, input),
    steps: context.stepsBefore,
    warnings,
  };
}

/** The model as it was fitted, before any threshold was written into it. */
function asFitted(model: Model, plan: Search | Stage[]): Model {
  const stages = Array.isArray(plan) ? plan : plan.candidates[model.search?.best ?? 0].stages;
  return {
    ...model,
    stages: model.stages.map((stage, index) => ({ ...stage, params: stages[index].params })),
  };
}

export const fitCell = defineCell({
  type: "fit",
  fields,
  links: { pipeline: "pipeline", input: "table" },
  moreLinks: tunedOnLink,
  outputs: { main: "model" },
  isCostly: true,
  cheapFields: Object.keys(thresholdFields),
  details: fitDetails,
  withoutRows: (details) => ({ ...details, map: undefined }),

  // The steps are known only by running, and matter only to rows that ask to repeat them.
  check({ search, threshold }, { pipeline, input }) {
    if (!pipeline) return {};
    const stages = search
      ? resolveSearch(search, pipeline, input, "a sample").candidates[0].stages
      : pipeline.map(resolveStage);
    if (input && !search) schemaAfterAll(stages, input);
    return { main: { stages: withThreshold(stages, threshold), steps: [] } };
  },

  async run(cell, { pipeline, input }, context) {
    const search = cell.search && resolveSearch(cell.search, pipeline, input.schema, "all candidates");
    const plan = search ?? pipeline.map(resolveStage);
    const fitted = context.earlier
      ? asFitted(context.earlier as Model, plan)
      : await fitAnew(plan, input, context);
    const model = { ...fitted, stages: withThreshold(fitted.stages, cell.threshold) };
    return {
      outputs: { main: model },
      summary: summarizeModel(model),
      notes: [...(search ? labelNotes(search) : []), ...thresholdNotes(cell)],
      warnings: [...(model.warnings ?? []), ...doubtsOn(model.stages)],
      details: async (): Promise<FitDetails> => ({
        ...describeModel(model),
        classes: classesOf(model.stages),
        training: await trainingCurve(model.stages, input, context.pace),
        map: await trainingMap(model.stages, input, context.pace),
      }),
      report: () => reportModel(model),
    };
  },
});
