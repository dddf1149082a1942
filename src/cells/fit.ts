import { z } from "zod";
import { quote } from "../base/words.ts";
import { fitPipeline, schemaAfterAll } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { resolveStage } from "../stages/registry.ts";
import { runSearch, type Leaderboard, type Search } from "../tuning/search.ts";
import { defineCell } from "./cell-type.ts";
import { describeModel, modelDetails, summarizeModel } from "./model-file.ts";
import { inputsOf } from "./model-inputs.ts";
import { resolveSearch, searchFields } from "./search-fields.ts";

const fields = z.strictObject({ pipeline: z.string(), input: z.string(), search: searchFields.optional() });

export type FitCell = z.infer<typeof fields>;

/** Spark lets a search score against another column than the one learned. That is rarely meant. */
function labelNotes({ candidates, evaluator }: Search): string[] {
  const scored = evaluator.params.labelCol;
  const labels = candidates.map(
    ({ stages }) => stages.findLast(({ params }) => "labelCol" in params)?.params.labelCol,
  );
  const other = labels.find((label) => label !== scored);
  if (other === undefined) return [];
  return [
    `The search scores against ${quote(scored)}, but the pipeline learns ${quote(other)}. Check the evaluator's labelCol.`,
  ];
}

export const fitCell = defineCell({
  type: "fit",
  fields,
  links: { pipeline: "pipeline", input: "table" },
  outputs: { main: "model" },
  isCostly: true,

  details: modelDetails,

  // The steps are known only by running, and matter only to rows that ask to repeat them.
  check({ search }, { pipeline, input }) {
    if (!pipeline) return {};
    const stages = search
      ? resolveSearch(search, pipeline, input, "a sample").candidates[0].stages
      : pipeline.map(resolveStage);
    if (input && !search) schemaAfterAll(stages, input);
    return { main: { stages, steps: [] } };
  },

  async run({ search }, { pipeline, input }, context) {
    const resolved = search && resolveSearch(search, pipeline, input.schema, "all candidates");
    const { fitted, leaderboard = null }: { fitted: FittedStage[]; leaderboard?: Leaderboard | null } =
      resolved
        ? await runSearch(resolved, input, context, context.onProgress)
        : await fitPipeline(pipeline.map(resolveStage), input, context, (share) =>
            context.onProgress({ share }),
          );
    const model = {
      stages: fitted,
      search: leaderboard,
      inputs: inputsOf(fitted, input),
      steps: context.stepsBefore,
    };
    return {
      outputs: { main: model },
      summary: summarizeModel(model),
      notes: resolved && labelNotes(resolved),
      details: async () => describeModel(model),
    };
  },
});
