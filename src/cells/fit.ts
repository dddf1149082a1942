import { z } from "zod";
import { quote } from "../base/words.ts";
import { fitPipeline, schemaAfterAll } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { resolveStage } from "../stages/registry.ts";
import { runSearch, type Leaderboard, type Search } from "../tuning/search.ts";
import { defineCell, type Produced } from "./cell-type.ts";
import { resolveSearch, searchFields } from "./search-fields.ts";

const fields = z.strictObject({ pipeline: z.string(), input: z.string(), search: searchFields.optional() });

export type FitCell = z.infer<typeof fields>;

export interface FitDetails {
  leaderboard: Leaderboard | null;
  /** The stages that have something to show. */
  stages: { id: string; name: string; title: string }[];
}

function produced(
  fitted: FittedStage[],
  leaderboard: Leaderboard | null,
): Produced<{ main: FittedStage[] }, FitDetails> {
  const stages = fitted
    .filter(({ definition }) => definition.show)
    .map(({ id, definition: { name, title } }) => ({ id, name, title }));
  const summary = leaderboard && {
    metric: leaderboard.metric.name,
    candidates: leaderboard.candidates,
    best: leaderboard.candidates[leaderboard.best ?? 0].params,
  };
  return {
    outputs: { main: fitted },
    summary: summary ?? {},
    details: async () => ({ leaderboard, stages }),
  };
}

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

  check({ search }, { pipeline, input }) {
    if (!pipeline) return {};
    if (search) return { main: resolveSearch(search, pipeline, input, "a sample").candidates[0].stages };
    const stages = pipeline.map(resolveStage);
    if (input) schemaAfterAll(stages, input);
    return { main: stages };
  },

  async run({ search }, { pipeline, input }, context) {
    if (!search) {
      const { fitted } = await fitPipeline(pipeline.map(resolveStage), input, context, (share) =>
        context.onProgress({ share }),
      );
      return produced(fitted, null);
    }
    const resolved = resolveSearch(search, pipeline, input.schema, "all candidates");
    const { fitted, leaderboard } = await runSearch(resolved, input, context, context.onProgress);
    return { ...produced(fitted, leaderboard), notes: labelNotes(resolved) };
  },
});
