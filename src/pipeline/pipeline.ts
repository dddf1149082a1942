import { sum } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { amend, Problem, type Fix } from "../base/problem.ts";
import { freeName, quote } from "../base/words.ts";
import type { Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { checkColumns } from "./check-params.ts";
import type { Param, Values } from "./params.ts";
import type { FittedStage, Purpose, Stage } from "./stage.ts";
import { shareFor, type Trainers } from "./trainers.ts";

export interface Workplace {
  pace: Pace;
  trainers: Trainers;
}

/** Says in which stage an error arose. */
export function inStage(error: unknown, id: string): unknown {
  return amend(error, () => ({ stage: id }));
}

export async function runInStage<T>(stage: Stage, work: () => Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw inStage(error, stage.id);
  }
}

function nameClash({ definition, params }: Stage, name: string, taken: string[]): Problem {
  const outputs = Object.keys(params).filter((key) => "gives" in definition.params[key]);
  const param = outputs.findLast((key) => [params[key]].flat().includes(name)) ?? "";
  const free = freeName(name, taken);
  const written = params[param];
  const value = Array.isArray(written) ? written.with(written.lastIndexOf(name), free) : free;
  const fixes: Fix[] = [{ kind: "param", label: `Call it ${free}`, param, value }];
  const advice = "Give the new column another name, or drop the old one first.";
  return new Problem(`${param}: There is already a column ${quote(name)}.`, advice, { param, fixes });
}

const isOnlyForFitting = (spec: Param): boolean => spec.kind === "column" && spec.onlyForFitting === true;

export function columnsNamed({ definition, params }: Stage, isWanted: (spec: Param) => boolean): string[] {
  return Object.entries(definition.params)
    .filter(([, spec]) => isWanted(spec))
    .flatMap(([name]) => (params[name] ?? []) as string | string[])
    .filter((column) => column !== "");
}

/** The columns that rows must bring to a fitted pipeline. One that only feeds a label is not among them. */
export function columnsRead(stages: readonly Stage[]): string[] {
  let read: string[] = [];
  const labels: string[] = [];
  for (const stage of stages.toReversed()) {
    const written = columnsNamed(stage, (spec) => "gives" in spec);
    const feedsLabel = written.map((name) => labels.includes(name) && !read.includes(name));
    read = [
      ...columnsNamed(stage, (spec) => "accepts" in spec && !spec.skipsAbsent && !isOnlyForFitting(spec)),
      ...columnsNamed(stage, (spec) => "skipsAbsent" in spec).filter((_, index) => !feedsLabel[index]),
      ...read.filter((name) => !written.includes(name)),
    ];
    labels.push(...columnsNamed(stage, isOnlyForFitting));
  }
  return [...new Set(read)];
}

/** The params without the columns that a fitted stage can do without. */
function paramsForPredicting({ definition, params }: Stage, input: Schema): Values {
  const entries = Object.entries(params).map(([name, value]) => {
    const spec = definition.params[name];
    if (isOnlyForFitting(spec)) return [name, undefined];
    if (!("skipsAbsent" in spec)) return [name, value];
    return [name, [value].flat().filter((column) => input.some((field) => field.name === column))];
  });
  return Object.fromEntries(entries);
}

/** The schema after a stage, without touching a row. */
export function schemaAfter(stage: Stage, input: Schema, purpose: Purpose = "fitting"): Schema {
  try {
    const checked = purpose === "fitting" ? stage.params : paramsForPredicting(stage, input);
    checkColumns(stage.definition.params, checked, input);
    const output = [...input];
    for (const field of stage.definition.adds(stage.params, input, purpose)) {
      const taken = output.map(({ name }) => name);
      if (taken.includes(field.name)) throw nameClash(stage, field.name, taken);
      output.push(field);
    }
    return output;
  } catch (error) {
    throw inStage(error, stage.id);
  }
}

export function schemaAfterAll(stages: readonly Stage[], input: Schema, purpose?: Purpose): Schema {
  return stages.reduce((schema, stage) => schemaAfter(stage, schema, purpose), input);
}

export function learns({ definition }: Stage): boolean {
  return definition.fit !== undefined || definition.training !== undefined;
}

export function trainingCost({ definition, params }: Stage): number {
  return definition.training?.cost(params) ?? 0;
}

export function requireRows({ definition }: Stage, table: Table): void {
  if (table.rowCount > 0) return;
  throw new Problem(
    `${definition.name} has no rows to learn from.`,
    "Give it more rows, and check whether an earlier stage skips them all.",
  );
}

export function fitStage(
  stage: Stage,
  table: Table,
  { pace, trainers }: Workplace,
  onProgress: (share: number) => void = () => {},
): Promise<FittedStage> {
  const { definition, params } = stage;
  return runInStage(stage, async () => {
    if (learns(stage)) requireRows(stage, table);
    if (!definition.training)
      return { ...stage, model: (await definition.fit?.(params, table, pace)) ?? null };
    const shared = shareFor(definition, trainers, await definition.training.prepare(params, table, pace));
    try {
      const model = await shared.train({ stage: definition.name, params }, pace.signal, onProgress);
      return { ...stage, model: (await definition.training.annotate?.(model, params, table, pace)) ?? model };
    } finally {
      shared.release();
    }
  });
}

export async function transformAll(stages: readonly FittedStage[], input: Table, pace: Pace): Promise<Table> {
  let table = input;
  for (const stage of stages) {
    const before = table;
    table = await runInStage(stage, () =>
      stage.definition.transform(stage.model, stage.params, before, pace),
    );
  }
  return table;
}

/** Fits each stage on the output of those before it. `outputRows` does the work only if it is called. */
export async function fitPipeline(
  stages: readonly Stage[],
  input: Table,
  workplace: Workplace,
  onProgress: (share: number) => void = () => {},
): Promise<{ fitted: FittedStage[]; outputRows: () => Promise<Table> }> {
  const totalCost = sum(stages.map(trainingCost));
  const fitted: FittedStage[] = [];
  let table = input;
  let applied = 0;
  for (const stage of stages) {
    if (learns(stage)) {
      table = await transformAll(fitted.slice(applied), table, workplace.pace);
      applied = fitted.length;
    }
    const spent = sum(fitted.map(trainingCost));
    const report = (share: number): void => onProgress((spent + share * trainingCost(stage)) / totalCost);
    fitted.push(await fitStage(stage, table, workplace, report));
  }
  return { fitted, outputRows: () => transformAll(fitted.slice(applied), table, workplace.pace) };
}
