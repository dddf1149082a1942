// A new card: what it reads, what it calls its columns, and where it goes.
import { freeName } from "../base/words.ts";
import { spellInfinities } from "../pipeline/check-params.ts";
import type { Values } from "../pipeline/params.ts";
import type { StageDefinition, StageSpec } from "../pipeline/stage.ts";
import { STAGES } from "../stages/registry.ts";
import { findField, namesOfType, type Field, type Schema } from "../table/schema.ts";
import { vectorSize } from "../table/slots.ts";
import { fieldsAfter, isLearner, unreadFields } from "./cards.ts";
import { knownLabel, labelFor, likelyLabel, relabel, withoutHoldingBack } from "./labelling.ts";
import { columnsReadBy, kinOf, linksOf } from "./lineage.ts";
import { withColumns, withParam } from "./stage-columns.ts";
import { followLinks, isChained, namesTaken, rewire } from "./wiring.ts";

type Specs = readonly StageSpec[];

const MOST_STARTING_SLOTS = 1000;

export function freeStageId({ id }: StageDefinition, specs: Specs): string {
  return freeName(
    id,
    specs.map((spec) => spec.id),
  );
}

/** By the order of the registry, in which all learners count as one. */
function rankOf(spec: StageSpec): number {
  return STAGES.findIndex(({ name }) =>
    isLearner(spec) ? isLearner({ id: "", stage: name }) : name === spec.stage,
  );
}

function blankCard(definition: StageDefinition, specs: Specs, schema: Schema): StageSpec {
  const taken = namesTaken(specs, schema);
  const isSingle = startsWithOne(definition);
  const params: Values = {};
  const named: unknown[] = [];
  for (const [name, param] of Object.entries(definition.params)) {
    if (param.form === (isSingle ? "multiple" : "single")) continue;
    let value = spellInfinities(param.starter);
    if (param.kind === "output" && param.default !== "" && (param.starter || !param.suffix))
      value = freeName(param.starter ?? param.default ?? definition.id, taken);
    if (name === "labelCol") value = labelFor(definition, specs, schema);
    if (param.kind === "column" && param.namedLike) {
      const spare = namesOfType(unreadFields(specs, schema), param.accepts).filter(
        (column) => !named.includes(column),
      );
      const pattern = new RegExp(param.namedLike, "i");
      value = spare.find((column) => pattern.test(column)) ?? spare[0] ?? (param.mayBeEmpty && "");
      named.push(value);
    }
    if (value !== undefined && value !== param.default) params[name] = value;
  }
  return { id: freeStageId(definition, specs), stage: definition.name, params };
}

function startsWithOne({ params: { inputCols } }: StageDefinition): boolean {
  return inputCols?.kind !== "columns" || inputCols.startsWithOne === true;
}

/** An indexer takes a text label first, and alone: a kept "unknown" would be one more class. */
function asLabelIndexer(
  card: StageSpec,
  unread: Schema,
  specs: Specs,
  schema: Schema,
): StageSpec | undefined {
  const label = namesOfType(unread, ["string"]).find((name) => name === knownLabel(specs, schema));
  if (card.stage !== "StringIndexer" || label === undefined) return undefined;
  return withColumns(
    withParam(card, "handleInvalid", undefined),
    "inputCol",
    label,
    namesTaken(specs, schema),
  );
}

/** Reads what the cards before it made last, or else what none of them reads yet. */
function withInputs(
  definition: StageDefinition,
  card: StageSpec,
  earlier: Specs,
  specs: Specs,
  schema: Schema,
): StageSpec {
  const single = "featuresCol" in definition.params ? "featuresCol" : "inputCol";
  const name = startsWithOne(definition) ? single : "inputCols";
  const param = definition.params[name];
  if (!param || !("accepts" in param)) return card;
  const isAfterLearner = earlier.some(isLearner);
  const unread = unreadFields(earlier, schema);
  const label = kinOf(specs, likelyLabel(specs, schema));
  const fitting = (fields: Schema): Field[] =>
    fields.filter((field) => param.accepts.includes(field.type) && !label.has(field.name));
  const preferred = fitting(unread).filter((field) => param.prefers?.(field) ?? true);

  let value: unknown = namesOfType(preferred).slice(
    0,
    param.kind === "columns" ? param.startsWith : undefined,
  );
  if (param.kind === "column") {
    const isLatest = isChained(param) || isAfterLearner || param.accepts.length === 1;
    const choices =
      [preferred, fitting(unread), fitting(fieldsAfter(earlier, schema))].find(({ length }) => length > 0) ??
      [];
    value = (isLatest ? choices.at(-1) : (choices.find(({ type }) => type === "double") ?? choices.at(0)))
      ?.name;
  }
  if (value === param.default) return card;
  return (
    asLabelIndexer(card, unread, specs, schema) ?? withColumns(card, name, value, namesTaken(specs, schema))
  );
}

function withListsBySlot({ params }: StageDefinition, card: StageSpec, input: Schema): StageSpec {
  const field = findField(input, String(card.params?.inputCol));
  const size = (field && vectorSize(field)) ?? 1;
  const [name, param] = Object.entries(params).find(([, each]) => "startsBySlot" in each) ?? [];
  if (!name || param?.kind !== "numbers" || size > MOST_STARTING_SLOTS) return card;
  return withParam(card, name, Array(size).fill(param.starter?.[0]));
}

/** Ahead of the first card that belongs later, but after those that make what it reads. */
function naturalPlace(spec: StageSpec, specs: Specs): number {
  const read = columnsReadBy(spec);
  const lastSource = specs.findLastIndex((other) =>
    linksOf(other).some(({ output }) => read.includes(output)),
  );
  const lastNeeded = isLearner(spec)
    ? specs.findLastIndex((other) => rankOf(other) <= rankOf(spec))
    : lastSource;
  const place = specs.findIndex((other, index) => index > lastNeeded && rankOf(other) > rankOf(spec));
  return place < 0 ? specs.length : place;
}

/** The pipeline with a new card wired into it, ahead of the given one or else where it belongs. */
export function withNewStage(
  definition: StageDefinition,
  specs: Specs,
  schema: Schema,
  beforeId?: string,
): { specs: StageSpec[]; id: string } {
  const blank = blankCard(definition, specs, schema);
  const wanted = specs.findIndex(({ id }) => id === beforeId);
  const isSource = (other: StageSpec): boolean =>
    rankOf(other) <= rankOf(blank) && !(isLearner(other) && isLearner(blank));
  const earlier = specs.filter((other, index) => isSource(other) && (wanted < 0 || index < wanted));
  const wired = withInputs(definition, blank, earlier, specs, schema);
  // With nothing to read where it belongs, it goes after whichever card makes something.
  const goesLater = wanted < 0 && startsWithOne(definition) && columnsReadBy(wired).length === 0;
  const spec = goesLater
    ? withInputs(
        definition,
        blank,
        specs.filter((other) => !isLearner(other)),
        specs,
        schema,
      )
    : wired;
  const place = wanted < 0 ? naturalPlace(spec, specs) : wanted;
  const card = withListsBySlot(definition, spec, fieldsAfter(specs.slice(0, place), schema));
  const added = followLinks(specs.toSpliced(place, 0, card), place + 1, [], linksOf(spec), schema);
  const labelled =
    "labelCol" in definition.params ? relabel(added, undefined, knownLabel([spec], schema), schema) : added;
  const isClusterer = definition.family === "Clustering" && isLearner(spec);
  return {
    specs: rewire(isClusterer ? withoutHoldingBack(labelled, schema) : labelled, schema),
    id: spec.id,
  };
}
