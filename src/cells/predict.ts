import { z } from "zod";
import { amend, Problem, type Fault } from "../base/problem.ts";
import { formatCount, joinWords, nearestName, plural, quote } from "../base/words.ts";
import { columnsRead, schemaAfterAll, transformAll } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import { applySteps, schemaAfterSteps, stepsFitting } from "../query/steps.ts";
import { coldStartFault, unseenRows } from "../stages/recommendation/recommender.ts";
import { asRecommender } from "../stages/recommendation/top-picks.ts";
import { driftChecks } from "../insight/drift.ts";
import type { Scoring } from "../insight/held-out-checks.ts";
import { ownFeatures } from "../insight/own-columns.ts";
import { namesOfType, type Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { withAnswersFirst } from "./answers-first.ts";
import { defineCell } from "./cell-type.ts";

const fields = z.strictObject({
  model: z.string(),
  input: z.string(),
  /** Whether the steps that made the training table are applied to the rows first. */
  repeatSteps: z.boolean().optional(),
});

export type PredictCell = z.infer<typeof fields>;

const SAME_COLUMNS = "Give the model rows with the columns of its training rows.";

/** Names all the columns that are absent, and not just the first. */
function requireColumnsRead(stages: readonly Stage[], schema: Schema): void {
  const read = columnsRead(stages);
  const present = new Set(namesOfType(schema));
  const absent = read.filter((name) => !present.has(name));
  if (absent.length === 0) return;
  const nearest = nearestName(absent[0], namesOfType(schema));
  throw new Problem(
    `These rows lack ${joinWords(absent.map(quote))}, which the model reads.`,
    nearest && !read.includes(nearest)
      ? `Is ${quote(nearest)} meant for ${quote(absent[0])}? Rename it in the file, or in a Table cell.`
      : SAME_COLUMNS,
  );
}

export function schemaPredicted(stages: readonly Stage[], schema: Schema): Schema {
  requireColumnsRead(stages, schema);
  try {
    return schemaAfterAll(stages, schema, "predicting");
  } catch (error) {
    // The model is as it should be: it is these rows that differ.
    throw amend(error, () => ({ advice: SAME_COLUMNS, fixes: [] }));
  }
}

/** How each predicted table came about, for the checks of an evaluate cell. */
export const SCORINGS = new WeakMap<Table, Scoring>();

/** The steps are the model's, so no fix can edit them. */
function inRepeatedSteps(error: unknown): unknown {
  return amend(error, ({ message }) => ({
    message: message.replace(/^Step \d+/, "Repeating a step"),
    advice: "Give the model rows like those of its training file.",
    fixes: [],
  }));
}

export function skippedNotes(given: number, kept: number): string[] {
  if (kept === given) return [];
  const skipped = `${formatCount(given - kept)} of ${plural(given, "row")}`;
  return [
    `The pipeline skipped ${skipped}, since a stage has handleInvalid "skip". Those get no prediction.`,
  ];
}

export const predictCell = defineCell({
  type: "predict",
  fields,
  links: { model: "model", input: "table" },
  outputs: { main: "table" },

  check({ repeatSteps }, { model, input }) {
    if (!model || !input) return {};
    let schema = input;
    try {
      if (repeatSteps) schema = schemaAfterSteps(stepsFitting(model.steps, input), input) ?? input;
    } catch (error) {
      throw inRepeatedSteps(error);
    }
    return { main: schemaPredicted(model.stages, schema) };
  },

  async run({ repeatSteps }, { model, input }, { pace }) {
    const steps = repeatSteps ? stepsFitting(model.steps, input.schema) : [];
    const { table: rows, notes } = await applySteps(steps, input, pace).catch((error: unknown) => {
      throw inRepeatedSteps(error);
    });
    if (rows.rowCount !== input.rowCount)
      notes.push(
        `The training table's steps made ${plural(rows.rowCount, "row")} of ${formatCount(input.rowCount)}.`,
      );
    let table = rows;
    let unseen = 0;
    const warnings: Fault[] = [];
    for (const stage of model.stages) {
      const given = table.rowCount;
      table = await transformAll([stage], table, pace);
      if (!asRecommender(stage)) continue;
      unseen += given - table.rowCount;
      if (table.rowCount < given)
        notes.push(
          `${unseenRows(given - table.rowCount, given)}. They are left out, since coldStartStrategy is "drop".`,
        );
      warnings.push(...[coldStartFault(table, String(stage.params.predictionCol)) ?? []].flat());
    }

    const { stages, training } = model;
    if (training) warnings.push(...driftChecks(ownFeatures(stages), training, rows));
    SCORINGS.set(table, { stages, training, input: rows });

    return {
      outputs: { main: table },
      summary: { rows: table.rowCount },
      notes: [...notes, ...skippedNotes(rows.rowCount, table.rowCount + unseen)],
      warnings,
      shown: () => withAnswersFirst(table, model.stages),
    };
  },
});
