// A fitted pipeline, and the one file that holds it.
import { z } from "zod";
import { parseJson, revive, stringifyExactly } from "../base/json.ts";
import { attempt, Problem, type Fault } from "../base/problem.ts";
import { requireStructure } from "../base/structure.ts";
import { currentVersion, upgrade, type Format } from "../base/versions.ts";
import { quote } from "../base/words.ts";
import type { FittedStage, StageSpec } from "../pipeline/stage.ts";
import { stepFields, type Step } from "../query/steps.ts";
import { resolveStage } from "../stages/registry.ts";
import { COLUMN_TYPES } from "../table/schema.ts";
import type { Leaderboard } from "../tuning/leaderboard.ts";
import { anyNumber } from "../insight/figures.ts";
import type { Table } from "../table/table.ts";
import { lastingPart, leaderboardFields, reportSearch } from "./leaderboard-fields.ts";
import { stageFields } from "./stage-fields.ts";

export const MODEL_FORMAT: Format = { name: "model file", key: "kindlingModel", migrations: [] };

const SAVE_AGAIN = "Press Save model on its fit cell, and use that file.";

const inputFields = z.object({
  name: z.string(),
  type: z.enum(COLUMN_TYPES),
  typical: anyNumber.optional(),
  choices: z.array(z.string()).optional(),
  size: z.int().nonnegative().optional(),
});

/**
 * A column that the model reads. `typical` is the training rows' median, `choices` are their categories, the commonest
 * first, and `size` is a vector's.
 */
export type ModelInput = z.infer<typeof inputFields>;

export interface Model {
  stages: readonly FittedStage[];
  search: Leaderboard | null;
  inputs: ModelInput[];
  /** The table steps that made the training rows from their file. */
  steps: Step[];
  /** These are not in the file: what its search warned of, how long the fit took, and the rows that it learned from. */
  warnings?: Fault[];
  ms?: number;
  training?: Table;
}

/** All of a model but what its stages learned. */
export const modelDetails = z.object({
  stages: z.array(stageFields).min(1),
  search: leaderboardFields.nullable(),
  inputs: z.array(inputFields),
  steps: z.array(stepFields),
});

export type ModelDetails = z.infer<typeof modelDetails>;

const fileFields = modelDetails.extend({
  stages: z.array(stageFields.extend({ model: z.unknown() })).min(1),
});

function specOf({ id, definition, params }: FittedStage): StageSpec {
  return { id, stage: definition.name, params };
}

export function describeModel({ stages, search, inputs, steps }: Model): ModelDetails {
  return { stages: stages.map(specOf), search, inputs, steps };
}

export function summarizeModel({ search }: Model): Record<string, unknown> {
  return search ? reportSearch(search) : {};
}

/** By stage id, for the stages that have figures to report. */
export function reportModel({ stages }: Model): Record<string, unknown> {
  const reports = stages.flatMap(({ id, definition, model, params }) =>
    definition.report ? [[id, definition.report(model, params)]] : [],
  );
  return reports.length > 0 ? { learned: Object.fromEntries(reports) } : {};
}

export function serializeModel({ stages, search, inputs, steps }: Model): string {
  const stored = stages.map((stage) => ({ ...specOf(stage), model: stage.model }));
  return stringifyExactly({
    [MODEL_FORMAT.key]: currentVersion(MODEL_FORMAT),
    inputs,
    steps,
    search: search && lastingPart(search),
    stages: stored,
  });
}

export function parseModel(text: string): Model {
  const { value, fault } = attempt(() => parseJson(text));
  if (fault) throw new Problem("This is not a model file, or one that was cut short.", SAVE_AGAIN);
  const file = revive(upgrade(MODEL_FORMAT, value));
  requireStructure(fileFields, file, "The model");
  const stages = file.stages.map(({ model, ...spec }) => {
    const stage = resolveStage(spec);
    if (stage.definition.isModel?.(model, stage.params) ?? model === null) return { ...stage, model };
    throw new Problem(`What the stage ${quote(spec.id)} learned is damaged.`, SAVE_AGAIN);
  });
  return { stages, search: file.search, inputs: file.inputs, steps: file.steps };
}
