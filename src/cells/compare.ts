import { z } from "zod";
import { arisenIn, Problem } from "../base/problem.ts";
import { formatCount, joinWords, plural, quote } from "../base/words.ts";
import { CLASS_TYPES } from "../evaluation/classified-rows.ts";
import { bootstrap, compareTops, overlaidCurves } from "../insight/comparison.ts";
import { anyNumber } from "../insight/figures.ts";
import { withoutAnswers } from "../insight/numbered.ts";
import { countTrainedOn } from "../insight/overlap.ts";
import { ownLabel } from "../insight/own-columns.ts";
import { NUMERIC, requireField, type Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { defineCell, listedLinks, type Kind, type Shapes } from "./cell-type.ts";
import { judgeAll } from "./contenders.ts";
import { requireLearner } from "./explain.ts";
import type { Model } from "./model-file.ts";
import { schemaPredicted } from "./predict.ts";
import { DEFAULT_SEED } from "./split.ts";

const fields = z.strictObject({
  input: z.string(),
  models: z.array(z.string()).optional(),
  /** Columns of the rows that hold a score, or a predicted amount. */
  scores: z.array(z.string()).optional(),
  labelCol: z.string().optional(),
  positive: z.union([z.string(), z.number(), z.boolean()]).optional(),
  /** How many of each one's highest rows are looked at. */
  top: z.int().min(1).optional(),
  seed: z.int().optional(),
});

export type CompareCell = z.infer<typeof fields>;

const estimates = z.record(z.string(), z.object({ value: anyNumber, low: anyNumber, high: anyNumber }));

/** Contenders go by their place, since a rename leaves the result as it is. */
const details = z.object({
  rows: z.number(),
  labelCol: z.string(),
  classes: z.array(z.string()),
  positive: z.string().optional(),
  top: z.number(),
  contenders: z.array(
    z.object({
      metrics: estimates,
      gaps: estimates,
      fitMs: z.number().nullable(),
      hits: z.number().nullable(),
      curve: z.array(z.object({ x: anyNumber, y: anyNumber })),
    }),
  ),
  overlaps: z.array(z.object({ first: z.int(), second: z.int(), rows: z.number(), hits: z.number() })),
});

export type CompareDetails = z.infer<typeof details>;

const USUAL_TOP = 100;

function labelOf({ labelCol }: CompareCell, models: Shapes["model"][]): string {
  const learned = [...new Set(models.flatMap(({ stages }) => ownLabel(stages) ?? []))];
  const classified = models
    .filter(({ stages }) => requireLearner(stages).definition.family === "Classification")
    .map(({ stages }) => ownLabel(stages));
  const label = labelCol ?? classified.at(0) ?? (learned.length === 1 ? learned[0] : undefined);
  if (label !== undefined && classified.every((own) => own === label)) return label;
  if (label !== undefined)
    throw new Problem(
      `A classifier here predicts another column than ${quote(label)}.`,
      "Compare classifiers of one label.",
    );
  const cause =
    learned.length > 1
      ? `The models predict ${joinWords(learned.map(quote))}.`
      : "No model tells which column holds the truth.";
  throw new Problem(cause, "Choose the true values in labelCol.");
}

function checkColumns(cell: CompareCell, models: Shapes["model"][], schema: Schema): void {
  for (const [place, { stages }] of models.entries()) {
    try {
      schemaPredicted(stages, withoutAnswers(stages, schema));
    } catch (error) {
      throw arisenIn(cell.models?.[place] ?? "", error);
    }
  }
  for (const name of cell.scores ?? []) requireField(schema, name, NUMERIC);
  requireField(schema, labelOf(cell, models), CLASS_TYPES);
}

export const compareCell = defineCell({
  type: "compare",
  fields,
  links: { input: "table" } as Record<string, Kind>,
  moreLinks: ({ models }) => listedLinks("models", models, "model"),
  outputs: {},
  details,

  check(cell, shapes) {
    const { models: names = [], scores = [] } = cell;
    if (names.length + scores.length < 2)
      throw new Problem("There is nothing to compare yet.", "Choose two or more models or score columns.");
    const models = names.flatMap(
      (_, place) => (shapes[`models.${place}`] as Shapes["model"] | undefined) ?? [],
    );
    if (shapes.input && models.length === names.length) checkColumns(cell, models, shapes.input as Schema);
    return {};
  },

  async run(cell, goods, { pace }) {
    const { models: modelNames = [], scores = [], seed = DEFAULT_SEED } = cell;
    const input = goods.input as Table;
    const models = modelNames.map((_, place) => goods[`models.${place}`] as Model);
    const labelCol = labelOf(cell, models);
    const judged = await judgeAll(
      { models, scores, labelCol, positive: cell.positive?.toString() },
      input,
      pace,
    );
    const [{ classes = [], labels, positive = -1 }] = judged;
    const rows = labels.length;
    const top = Math.min(rows, cell.top ?? Math.min(USUAL_TOP, Math.ceil(rows / 10)));
    const { hits, overlaps } = compareTops(judged, top);
    const results = (await bootstrap(judged, seed, pace)).map(({ metrics, gaps }, place) => ({
      metrics,
      gaps,
      fitMs: models[place]?.ms ?? null,
      hits: hits[place],
    }));

    const names = [...modelNames, ...scores];
    const flattered = modelNames.filter(
      (_, place) => models[place].training && countTrainedOn(input, models[place].training) > 0,
    );
    const facts = { rows, labelCol, positive: classes[positive], top };
    return {
      outputs: {},
      summary: facts,
      notes:
        rows < input.rowCount
          ? [
              `Only ${formatCount(rows)} of ${plural(input.rowCount, "row")} have an answer from all, and those are compared.`,
            ]
          : [],
      warnings: flattered.map((name) => ({
        check: "trainedOn",
        message: `${name} learned from some of these rows, so its scores flatter it.`,
        advice: "Compare on rows that no model has seen.",
      })),
      report: () => ({
        contenders: results.map((result, place) => ({ name: names[place], ...result })),
        overlaps: overlaps.map((overlap) => ({
          ...overlap,
          first: names[overlap.first],
          second: names[overlap.second],
        })),
      }),
      async details(): Promise<CompareDetails> {
        const curves = overlaidCurves(judged);
        return {
          ...facts,
          classes,
          overlaps,
          contenders: results.map((result, place) => ({ ...result, curve: curves[place] })),
        };
      },
    };
  },
});
