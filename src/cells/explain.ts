import { z } from "zod";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { notSupervised } from "../evaluation/judged-rows.ts";
import { learningCurve, lossByRound } from "../insight/curves.ts";
import { partialDependence } from "../insight/dependence.ts";
import type { Explanation, Question } from "../insight/explanation.ts";
import { figureFields } from "../insight/figures.ts";
import { permutationImportance } from "../insight/importance.ts";
import { unscored, withoutAnswers } from "../insight/numbered.ts";
import { learnerOf, ownFeatures, ownLabel } from "../insight/own-columns.ts";
import { whyRow } from "../insight/why-row.ts";
import { worstPredicted } from "../insight/worst.ts";
import type { FittedStage, Stage } from "../pipeline/stage.ts";
import { findField, type Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { defineCell } from "./cell-type.ts";
import { schemaPredicted } from "./predict.ts";
import { DEFAULT_SEED } from "./split.ts";
import { classesOf } from "./threshold.ts";

export const EXPLAIN_VIEWS = ["importance", "dependence", "row", "errors", "learning", "rounds"] as const;
export type ExplainView = (typeof EXPLAIN_VIEWS)[number];

const VIEWS: Record<
  ExplainView,
  { explain(question: Question): Promise<Explanation>; needsLabel: boolean; showsRows: boolean }
> = {
  importance: { explain: permutationImportance, needsLabel: true, showsRows: false },
  dependence: { explain: partialDependence, needsLabel: false, showsRows: true },
  row: { explain: whyRow, needsLabel: false, showsRows: true },
  errors: { explain: worstPredicted, needsLabel: true, showsRows: true },
  learning: { explain: learningCurve, needsLabel: true, showsRows: false },
  rounds: { explain: lossByRound, needsLabel: true, showsRows: false },
};

const fields = z.strictObject({
  model: z.string(),
  input: z.string(),
  /** The rows that the model learned from. */
  trainedOn: z.string().optional(),
  view: z.enum(EXPLAIN_VIEWS).optional(),
  column: z.string().optional(),
  row: z.int().min(1).optional(),
  class: z.union([z.string(), z.number(), z.boolean()]).optional(),
  seed: z.int().optional(),
});

export type ExplainCell = z.infer<typeof fields>;

const details = z.object({
  view: z.enum(EXPLAIN_VIEWS),
  figures: z.array(figureFields),
  /** What the form offers. */
  features: z.array(z.string()),
  classes: z.array(z.string()),
});

export type ExplainDetails = z.infer<typeof details>;

export function requireLearner<S extends Stage>(stages: readonly S[]): S {
  const learner = learnerOf(stages);
  if (learner) return learner;
  throw notSupervised();
}

function requireLabel(stages: readonly Stage[], schema: Schema): void {
  const label = ownLabel(stages);
  if (label !== undefined && !findField(schema, label))
    throw new Problem(
      `These rows lack ${quote(label)}, the true answer.`,
      "Choose rows that have it, such as the test part of a split.",
    );
}

/** Up to the learner: what follows it only renames its answers. */
function throughLearner(stages: readonly FittedStage[]): FittedStage[] {
  return stages.slice(0, stages.indexOf(requireLearner(stages)) + 1);
}

export const explainCell = defineCell({
  type: "explain",
  fields,
  links: { model: "model", input: "table" },
  moreLinks: ({ trainedOn }) => (trainedOn === undefined ? [] : [["trainedOn", "table"]]),
  outputs: {},
  details,
  withoutRows: (all) =>
    VIEWS[all.view].showsRows
      ? {
          ...all,
          figures: [
            {
              kind: "note" as const,
              text: "This view shows values of single rows, so it was left out with the data.",
            },
          ],
        }
      : all,

  check({ view = "importance" }, { model, input }) {
    if (!model) return {};
    requireLearner(model.stages);
    if (!input) return {};
    schemaPredicted(model.stages, withoutAnswers(model.stages, input));
    if (VIEWS[view].needsLabel) requireLabel(model.stages, input);
    return {};
  },

  async run(
    { view = "importance", column, row = 1, seed = DEFAULT_SEED, ...cell },
    inputs,
    { pace, trainers, onProgress },
  ) {
    const { model, input } = inputs;
    if (input.rowCount === 0)
      throw new Problem("There are no rows to explain.", "Leave more rows for testing.");
    const stages = throughLearner(model.stages);
    const { trainedOn } = inputs as { trainedOn?: Table };
    const { figures, findings, totals } = await VIEWS[view].explain({
      stages,
      learner: requireLearner(stages),
      rows: unscored(stages, input),
      training: trainedOn && unscored(stages, trainedOn),
      column,
      row,
      className: cell.class?.toString(),
      seed,
      pace,
      trainers,
      onProgress: (share) => onProgress({ share }),
    });
    return {
      outputs: {},
      summary: { view },
      report: () => ({ ...totals, findings }),
      details: async (): Promise<ExplainDetails> => ({
        view,
        figures,
        features: ownFeatures(stages),
        classes: classesOf(stages)?.names ?? [],
      }),
    };
  },
});
