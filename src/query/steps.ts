// The table steps, and running a list of them.
import { z } from "zod";
import type { Pace } from "../base/pace.ts";
import { amend, attempt } from "../base/problem.ts";
import type { Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { drop, number, rename, select } from "./steps/columns.ts";
import { cast, derive, filter } from "./steps/expressions.ts";
import { group } from "./steps/group.ts";
import { join } from "./steps/join.ts";
import { dropMissing, fill } from "./steps/missing.ts";
import { distinct, limit, sort } from "./steps/rows.ts";
import { sample } from "./steps/sample.ts";
import type { StepType } from "./steps/step-type.ts";
import { union } from "./steps/union.ts";

const STEP_TYPES = {
  select,
  drop,
  rename,
  cast,
  filter,
  derive,
  fill,
  dropMissing,
  distinct,
  sort,
  limit,
  number,
  sample,
  group,
  join,
  union,
};

const [firstFields, ...otherFields] = Object.values(STEP_TYPES).map(({ fields }) => fields);

export const stepFields = z.discriminatedUnion("op", [firstFields, ...otherFields]);

export type Step = z.infer<typeof stepFields>;
export type StepOf<Op extends Step["op"]> = Extract<Step, { op: Op }>;

/** What the step at an index names in `with`. */
type Others<T> = (index: number) => T | undefined;

function typeOf({ op }: Step): StepType<Step> {
  return STEP_TYPES[op];
}

/** Whether it is one of those that rows to score may need too. */
export function isRepeatable(step: Step): boolean {
  return typeOf(step).fitTo !== undefined;
}

export function describeStep(step: Step): string {
  return typeOf(step).describe(step);
}

function stepName({ op }: Step, index: number): string {
  return `Step ${index + 1} (${op})`;
}

export function atStep(step: Step, index: number, error: unknown): unknown {
  return amend(error, ({ message, fixes }) => ({
    message: `${stepName(step, index)}: ${message}`,
    step: index,
    fixes: fixes?.map((fix) =>
      fix.kind === "field" ? { ...fix, path: ["steps", String(index), ...fix.path] } : fix,
    ),
  }));
}

/** Undefined while the columns of a joined table are not known. */
export function schemaAfterSteps(
  steps: readonly Step[],
  input: Schema,
  others?: Others<Schema>,
): Schema | undefined {
  let schema = input;
  for (const [index, step] of steps.entries()) {
    const other = "with" in step ? others?.(index) : [];
    if (!other) return undefined;
    try {
      schema = typeOf(step).check(step, schema, other);
    } catch (error) {
      throw atStep(step, index, error);
    }
  }
  return schema;
}

export interface Applied {
  table: Table;
  /** After each step. */
  rowCounts: number[];
  notes: string[];
  /** The steps that can be repeated on rows to score, with what they learned written in. */
  repeatable: Step[];
}

export async function applySteps(
  steps: readonly Step[],
  input: Table,
  pace: Pace,
  others?: Others<Table>,
): Promise<Applied> {
  const applied: Applied = { table: input, rowCounts: [], notes: [], repeatable: [] };
  for (const [index, step] of steps.entries()) {
    const type = typeOf(step);
    const other = others?.(index);
    try {
      await pace.checkpoint();
      const output = type.check(step, applied.table.schema, other?.schema ?? []);
      const {
        table,
        notes = [],
        repeatAs = [step],
      } = await type.run(step, applied.table, output, { pace, other });
      applied.table = table;
      applied.rowCounts.push(table.rowCount);
      applied.notes.push(...notes.map((note) => `${stepName(step, index)}: ${note}`));
      if (type.fitTo) applied.repeatable.push(...repeatAs);
    } catch (error) {
      throw atStep(step, index, error);
    }
  }
  return applied;
}

/** The steps, less whatever needs columns that other rows lack, such as the label. */
export function stepsFitting(steps: readonly Step[], input: Schema): Step[] {
  const fitting: Step[] = [];
  let schema = input;
  for (const step of steps) {
    const fitted = typeOf(step).fitTo?.(step, schema);
    if (!fitted) continue;
    fitting.push(fitted);
    schema = attempt(() => schemaAfterSteps([fitted], schema)).value ?? schema;
  }
  return fitting;
}
