// Which column a pipeline predicts, and keeping that one out of its features.
import type { StageDefinition, StageSpec } from "../pipeline/stage.ts";
import { findStage } from "../stages/registry.ts";
import { namesOfType, NUMERIC, type ColumnType, type Schema } from "../table/schema.ts";
import { featureLists, isLearner, paramValue, unreadFields } from "./cards.ts";
import { columnsReadBy, kinOf, linksOf, worksByColumn } from "./lineage.ts";
import { withParam } from "./stage-columns.ts";

type Specs = readonly StageSpec[];

const LABEL_NAME = /^(label|target|y)$/i;
const CLASS_TYPES: readonly ColumnType[] = ["string", "boolean"];

const hasLabel = (spec: StageSpec): boolean => findStage(spec.stage)?.params.labelCol !== undefined;

/** The learner's or a selector's, or else a column that is named as a label. */
export function knownLabel(specs: Specs, schema: Schema): unknown {
  const learner = specs.findLast(hasLabel);
  return learner
    ? paramValue(learner, "labelCol")
    : namesOfType(schema).find((name) => LABEL_NAME.test(name));
}

function lastSpareNumber(specs: Specs, schema: Schema): string | undefined {
  const read = specs.flatMap(columnsReadBy);
  return namesOfType(schema, NUMERIC).findLast((name) => !read.includes(name));
}

/** What a new card should not read. Where the last column could be the classes, or the learner has no label, no number is held back. */
export function likelyLabel(specs: Specs, schema: Schema): unknown {
  const needsNoNumber = schema.at(-1)?.type === "string" || specs.some(isLearner);
  return knownLabel(specs, schema) ?? (needsNoNumber ? undefined : lastSpareNumber(specs, schema));
}

function guessLabel(accepts: readonly ColumnType[], specs: Specs, schema: Schema): string | undefined {
  const asText = specs.filter((spec) => !worksByColumn(spec)).flatMap(columnsReadBy);
  const classes = namesOfType(
    schema.filter(
      ({ name, type }) => CLASS_TYPES.includes(type) && !(type === "string" && asText.includes(name)),
    ),
    accepts,
  );
  return (
    namesOfType(schema, accepts).find((name) => LABEL_NAME.test(name)) ??
    classes.find((name) => name === schema.at(-1)?.name) ??
    lastSpareNumber(specs, schema) ??
    namesOfType(schema, NUMERIC).at(-1) ??
    classes.at(-1)
  );
}

/** The label of a new learner: that of the last one, or else a guess, by its index where it has one. */
export function labelFor({ params: { labelCol } }: StageDefinition, specs: Specs, schema: Schema): unknown {
  if (specs.some(hasLabel) || labelCol?.kind !== "column") return knownLabel(specs, schema);
  const guess = guessLabel(labelCol.accepts, specs, schema);
  const indices = specs.filter(({ stage }) => stage === "StringIndexer").flatMap(linksOf);
  const index = labelCol.accepts.includes("string") && indices.find(({ inputs }) => inputs[0] === guess);
  return index ? index.output : guess;
}

/** A clusterer has no label, so a list of all columns but the likely one gets that too. */
export function withoutHoldingBack(specs: Specs, schema: Schema): Specs {
  const held = lastSpareNumber(specs, schema);
  if (held === undefined || knownLabel(specs, schema) !== undefined) return specs;
  return specs.map((spec, index) => {
    const unread = namesOfType(unreadFields(specs.slice(0, index), schema), NUMERIC);
    const lacksOnlyIt = ([, columns]: [string, string[]]): boolean =>
      unread.at(-1) === held && unread.every((name) => name === held || columns.includes(name));
    const [name, columns = []] = featureLists(spec).find(lacksOnlyIt) ?? [];
    return name === undefined ? spec : withParam(spec, name, [...columns, held]);
  });
}

/** Takes a new label out of the features. Where they were all the other columns, the old label takes its place. */
export function relabel(specs: Specs, oldLabel: unknown, newLabel: unknown, schema: Schema): StageSpec[] {
  const [oldKin, newKin] = [oldLabel, newLabel].map((label) => kinOf(specs, label));
  return specs.map((spec, index) => {
    let changed = spec;
    for (const [name, columns] of featureLists(spec)) {
      const param = findStage(spec.stage)?.params[name];
      if (param?.kind !== "columns" || !columns.some((column) => newKin.has(column))) continue;
      const all = namesOfType(unreadFields(specs.slice(0, index), schema), param.accepts);
      const others = all.filter((column) => !oldKin.has(column));
      const wasAll = others.length === columns.length && others.every((column) => columns.includes(column));
      changed = withParam(
        changed,
        name,
        (wasAll ? all : columns).filter((column) => !newKin.has(column)),
      );
    }
    return changed;
  });
}
