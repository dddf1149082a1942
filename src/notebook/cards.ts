// What each card of a pipeline reads, gives and gets wrong, before anything runs.
import { valueAtPath } from "../base/paths.ts";
import { attempt, type Fault, type Fix } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { defaultOf } from "../pipeline/check-params.ts";
import { indexLabelFix } from "../pipeline/classes.ts";
import { INNER, innerName, innerOwner, innerParams, paramPath } from "../pipeline/inner-stage.ts";
import type { Param } from "../pipeline/params.ts";
import { schemaAfter } from "../pipeline/pipeline.ts";
import type { StageSpec } from "../pipeline/stage.ts";
import { findStage, resolveStage } from "../stages/registry.ts";
import { findField, type Field, type Schema } from "../table/schema.ts";
import { firstCandidate, parseGridKey, withCandidate, type Grid } from "../tuning/grid.ts";
import { columnsReadBy, kinOf, linksOf, namesIn, paramsOf, worksByColumn } from "./lineage.ts";

export interface Card {
  spec: StageSpec;
  /** The columns that reach it, as far as they are known. */
  input: Schema;
  /** The columns that it adds and a later stage reads. */
  handsOn: string[];
  fault?: Fault;
  warning?: Fault;
}

/** The params of the stage that a stage holds, by their full names. */
export function innerParamsOf(spec: StageSpec): [name: string, param: Param][] {
  const owner = innerOwner(findStage(spec.stage)?.params[INNER], spec.params?.[INNER]);
  return Object.entries(owner ? innerParams(owner) : {}).map(([name, param]) => [innerName(name), param]);
}

/** A param's value as written, or else its default. */
export function paramValue(spec: StageSpec, name: string): unknown {
  const param = findStage(spec.stage)?.params[name] ?? new Map(innerParamsOf(spec)).get(name);
  return valueAtPath(spec.params, paramPath(name)) ?? (param && defaultOf(param, spec.id));
}

/** The columns that a stage's params promise, which can be told even of a stage with a mistake. */
function promisedFields(spec: StageSpec): Field[] {
  return paramsOf(spec).flatMap(([name, param]) =>
    "gives" in param ? namesIn(spec, name).map((column) => ({ name: column, type: param.gives })) : [],
  );
}

function fieldsAfterOne(input: Schema, spec: StageSpec): Schema {
  const { value } = attempt(() => schemaAfter(resolveStage(spec), input));
  return value ?? [...input, ...promisedFields(spec).filter(({ name }) => !findField(input, name))];
}

/** The columns after some cards, as far as they are known. */
export function fieldsAfter(specs: readonly StageSpec[], schema: Schema): Schema {
  return specs.reduce(fieldsAfterOne, schema);
}

/** Of the columns after some cards, those that none of them has made another of. */
export function unreadFields(specs: readonly StageSpec[], schema: Schema): Schema {
  const read = new Set(specs.flatMap(linksOf).flatMap(({ inputs }) => inputs));
  return fieldsAfter(specs, schema).filter(({ name }) => !read.has(name));
}

/** The params of a stage that put several columns together, with their lists. */
export function featureLists(spec: StageSpec): [param: string, columns: string[]][] {
  if (worksByColumn(spec)) return [];
  return paramsOf(spec).flatMap(([name, { kind }]) =>
    kind === "columns" ? [[name, namesIn(spec, name)]] : [],
  );
}

function labelAmongFeatures(spec: StageSpec, earlier: readonly StageSpec[]): Fault | undefined {
  const label = paramValue(spec, "labelCol");
  if (!isLearner(spec) || label === undefined) return undefined;
  const kin = kinOf(earlier, label);
  for (const source of earlier) {
    for (const [param, columns] of featureLists(source)) {
      const leak = columns.find((column) => kin.has(column));
      if (leak === undefined) continue;
      const value = columns.filter((column) => !kin.has(column));
      return {
        message:
          leak === label
            ? `${quote(label)} is both the column to predict and a feature.`
            : `The feature ${quote(leak)} and the column to predict, ${quote(label)}, come from the same column.`,
        advice: "The model would simply read off the answer.",
        fixes: [{ kind: "param", label: "Leave it out of the features", stage: source.id, param, value }],
      };
    }
  }
  return undefined;
}

function labelWithUnknownClass(
  spec: StageSpec,
  earlier: readonly StageSpec[],
  input: Schema,
): Fault | undefined {
  const label = paramValue(spec, "labelCol");
  const indexer = earlier.find(
    (other) => other.stage === "StringIndexer" && linksOf(other).some(({ output }) => output === label),
  );
  const source = findField(input, String(label))?.source;
  if (!indexer || source === undefined || paramValue(indexer, "handleInvalid") !== "keep") return undefined;
  const refuse: Fix = {
    kind: "param",
    label: "Set handleInvalid to error",
    stage: indexer.id,
    param: "handleInvalid",
    value: undefined,
  };
  return {
    message: `${quote(label)} has one class more than ${quote(source)}, since its StringIndexer keeps unseen values.`,
    advice: 'Give the label a StringIndexer of its own, with handleInvalid "error".',
    fixes: [linksOf(indexer).length === 1 ? refuse : indexLabelFix(source, input)],
  };
}

export function isLearner(spec: StageSpec): boolean {
  return findStage(spec.stage)?.params.predictionCol !== undefined;
}

function unreadVector([first]: Field[], specs: readonly StageSpec[]): Fault | undefined {
  if (first?.type !== "vector" || !specs.some(isLearner)) return undefined;
  return {
    message: `No later stage reads ${quote(first.name)}.`,
    advice: "Move this stage ahead of the learner, or point the learner at it.",
  };
}

/** Flows a schema through the stages, trying each value of the grid. With no schema, only params are checked. */
export function describeCards(specs: readonly StageSpec[], grid: Grid, schema: Schema | undefined): Card[] {
  const firsts = withCandidate(specs, firstCandidate(grid));
  let input = schema ?? [];
  return firsts.map((first, index) => {
    const swept = Object.entries(grid).filter(([key]) => parseGridKey(key).stageId === first.id);
    const variants = swept.flatMap(([key, values]) =>
      values
        .slice(1)
        .flatMap((value) => withCandidate([specs[index]], { ...firstCandidate(grid), [key]: value })),
    );
    const outcomes = [first, ...variants].map((variant) =>
      attempt(() => {
        const stage = resolveStage(variant);
        return (
          schema && {
            output: schemaAfter(stage, input),
            warning: stage.definition.warns?.(stage.params, input),
          }
        );
      }),
    );

    const output = outcomes[0].value?.output ?? fieldsAfterOne(input, first);
    const added = output.slice(input.length);
    const later = firsts.slice(index + 1);
    const handsOn = added
      .map(({ name }) => name)
      .filter((name) => later.some((spec) => columnsReadBy(spec).includes(name)));
    const warning =
      labelAmongFeatures(first, firsts.slice(0, index)) ??
      labelWithUnknownClass(first, firsts.slice(0, index), input) ??
      outcomes[0].value?.warning ??
      (handsOn.length === 0 && !isLearner(first) ? unreadVector(added, firsts) : undefined);
    const card = {
      spec: specs[index],
      input,
      handsOn,
      fault: outcomes.find(({ fault }) => fault)?.fault,
      warning: warning && { ...warning, stage: first.id },
    };
    input = output;
    return card;
  });
}
