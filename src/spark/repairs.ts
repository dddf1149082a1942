// Where Kindling is kinder than Spark, the saved pipeline gets a stage or a param that makes Spark agree.
import { javaDouble } from "../base/java-double.ts";
import { Problem } from "../base/problem.ts";
import { joinWords, quote } from "../base/words.ts";
import type { Values } from "../pipeline/params.ts";
import { columnsNamed } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { pairsOf } from "../stages/feature/column-pairs.ts";
import { ownLabels } from "../stages/feature/index-to-string.ts";
import { pickedBy } from "../stages/feature/vector-slicer.ts";
import type { Recommender } from "../stages/recommendation/recommender.ts";
import { resolveStage } from "../stages/registry.ts";
import type { Classes, Field } from "../table/schema.ts";
import { segmentsOf } from "../table/slots.ts";
import type { ColumnNames } from "./column-names.ts";
import type { Flow } from "./flow.ts";

const NAMES_SLOTS = new Set(["VectorAssembler", "OneHotEncoder", "Interaction"]);

/** One of Kindling's stages, or one of Spark's feature stages that Kindling lacks. */
export type Helper = FittedStage | { name: string; params: Values };

export interface Repair {
  before?: Helper[];
  /** In place of the stage's own. */
  params?: Values;
  model?: unknown;
  after?: Helper[];
  notes?: string[];
}

interface Site {
  /** Has passed the earlier stages. */
  flow: Flow;
  names: ColumnNames;
  earlier: readonly FittedStage[];
  later: readonly FittedStage[];
}

type Repairer = (stage: FittedStage, site: Site) => Repair;

export function sqlName(name: string): string {
  // Spark puts other text in place of these, even between backticks.
  if (/__THIS__|\$\{/.test(name))
    throw new Problem(
      `Spark's SQL cannot name the column ${quote(name)}.`,
      "Rename it, and fit the model again.",
    );
  return `\`${name.replaceAll("`", "``")}\``;
}

export function derived(columns: [name: string, sql: string][]): Helper[] {
  if (columns.length === 0) return [];
  const list = columns.map(([name, sql]) => `${sql} AS ${sqlName(name)}`).join(", ");
  return [{ name: "SQLTransformer", params: { statement: `SELECT *, ${list} FROM __THIS__` } }];
}

/** The same numbers as doubles, without what Spark has noted of their categories. */
const unmarked = (name: string): string => `${sqlName(name)} * 1.0D`;

function helper(stage: string, params: Values, model: unknown = null): FittedStage {
  return { ...resolveStage({ id: stage, stage, params }), model };
}

/** The value of a param that names one column or several, with some of them replaced. */
function replacing(params: Values, side: "input" | "output", standIns: Map<string, string>): Values {
  const names = pairsOf(params).map((pair) => standIns.get(pair[side]) ?? pair[side]);
  return params.inputCols ? { [`${side}Cols`]: names } : { [`${side}Col`]: names[0] };
}

function standInsFor(columns: string[], suffix: string, names: ColumnNames): Map<string, string> {
  return new Map(columns.map((name) => [name, names.fresh(`${names.of(name)}_${suffix}`)]));
}

function writtenClasses({ params, model }: FittedStage, { names }: Site): Repair {
  const { values, names: words, isBoolean } = (model as { classes: Classes }).classes;
  if (!isBoolean && values.every((value, number) => value === number)) return {};
  const prediction = names.of(String(params.predictionCol));
  const numbers = names.fresh(`${prediction}_class`);
  const cases = values.map((value, number) => {
    return `WHEN ${number} THEN ${isBoolean ? value === 1 : `${javaDouble(value)}D`}`;
  });
  return {
    params: { predictionCol: numbers },
    after: derived([[prediction, `CASE ${sqlName(numbers)} ${cases.join(" ")} END`]]),
    notes: [
      `Spark numbers the classes in ${quote(numbers)}. A SQLTransformer writes them as ${joinWords(words)}.`,
    ],
  };
}

function numberedIds({ params, model }: FittedStage, { flow, names }: Site): Repair {
  const recommender = { ...(model as Recommender) };
  const repair = { before: [] as Helper[], params: {} as Values, notes: [] as string[] };
  for (const [param, side] of [
    ["userCol", "users"],
    ["itemCol", "items"],
  ] as const) {
    const column = String(params[param]);
    const { type, categories } = flow.field(column) ?? {};
    const ids: (number | string)[] = [...recommender[side].ids];
    let numbers = ids;
    if (categories) {
      const numberOf = new Map<unknown, number>(categories.map((category, number) => [category, number]));
      numbers = ids.map((id) => numberOf.get(id) ?? id);
    } else if (type === "string" || ids.some((id) => id !== (Number(id) | 0))) {
      const outputCol = names.fresh(`${names.of(column)}_number`);
      const labels = ids.map((id) =>
        typeof id === "number" && type === "double" ? javaDouble(id) : String(id),
      );
      const indexing = { inputCol: column, outputCol, handleInvalid: "keep" };
      repair.before.push(helper("StringIndexer", indexing, { columns: [{ labels }] }));
      repair.params[param] = outputCol;
      repair.notes.push(
        `Spark's ALS takes only 32-bit ids, so a StringIndexerModel numbers those of ${quote(column)}.`,
      );
      numbers = [...ids.keys()];
    }
    recommender[side] = { ...recommender[side], ids: Float64Array.from(numbers, Number) };
  }
  return { ...repair, model: recommender };
}

/** Spark marks the means as categories, which an Interaction would spread over slots. */
function unmarkedMeans({ params }: FittedStage, { names, later }: Site): Repair {
  if (!later.some(({ definition }) => definition.name === "Interaction")) return {};
  const outputs = pairsOf(params).map(({ output }) => output);
  const standIns = standInsFor(outputs, "marked", names);
  return {
    params: replacing(params, "output", standIns),
    after: derived([...standIns].map(([name, standIn]) => [names.of(name), unmarked(standIn)])),
  };
}

/** Has the stage read plain doubles in place of the columns that Spark would refuse. */
function plainInputs(isRefused: (field: Field) => boolean): Repairer {
  return ({ params }, { flow, names }) => {
    const fields = pairsOf(params).flatMap(({ input }) => flow.field(input) ?? []);
    const refused = fields.filter(isRefused).map(({ name }) => name);
    const standIns = standInsFor(refused, "plain", names);
    return {
      before: derived([...standIns].map(([name, standIn]) => [standIn, unmarked(names.of(name))])),
      params: replacing(params, "input", standIns),
    };
  };
}

/** Spark's Interaction takes only vectors whose slots have names, which an assembler gives them. */
function namedSlots({ params }: FittedStage, { flow, names, earlier }: Site): Repair {
  const inputs = params.inputCols as string[];
  const isNamed = (name: string): boolean =>
    earlier.some(
      (stage) =>
        NAMES_SLOTS.has(stage.definition.name) &&
        columnsNamed(stage, (spec) => "gives" in spec).includes(name),
    );
  const vectors = inputs.filter((name) => flow.field(name)?.type === "vector" && !isNamed(name));
  const standIns = standInsFor(vectors, "named", names);
  return {
    before: [...standIns].map(([name, outputCol]) =>
      helper("VectorAssembler", { inputCols: [name], outputCol }),
    ),
    params: { inputCols: inputs.map((name) => standIns.get(name) ?? name) },
  };
}

/** To keep invalid rows, Spark must be told the size of a vector that it did not make. */
function sizeHints({ params }: FittedStage, { flow, names }: Site): Repair {
  const vectors = params.handleInvalid === "keep" ? (params.inputCols as string[]) : [];
  const before = vectors.flatMap((name) => {
    const hint = { inputCol: names.of(name), size: flow.sizeOf(name), handleInvalid: "optimistic" };
    return hint.size === undefined ? [] : [{ name: "VectorSizeHint", params: hint }];
  });
  return { before };
}

/** Spark has other names for slots. */
function slotsByNumber({ params }: FittedStage, { flow }: Site): Repair {
  const values = params as Parameters<typeof pickedBy>[0];
  const field = flow.field(values.inputCol);
  const segments = field && segmentsOf(field);
  return segments ? { params: { indices: pickedBy(values, segments), names: [] } } : {};
}

/** Spark's predictions do not carry the names of their classes. */
function spelledLabels({ params }: FittedStage, { flow }: Site): Repair {
  const field = flow.field(params.inputCol);
  const isGiven = Array.isArray(params.labels) && params.labels.length > 0;
  return isGiven || !field ? {} : { params: { labels: ownLabels(field) } };
}

function refuseRenaming({ params }: FittedStage, { names }: Site): Repair {
  const renamed = (params.inputCols as string[]).find((name) => names.of(name) !== name);
  if (renamed === undefined) return {};
  throw new Problem(
    `It hashes the name of the column ${quote(renamed)}, which Spark knows only as ${quote(names.of(renamed))}.`,
    "Rename the column in a Table cell, and fit the model again.",
  );
}

function scoresUnderDefaultName(stage: FittedStage, site: Site): Repair {
  const repair = writtenClasses(stage, site);
  if (stage.params.rawPredictionCol === "rawPrediction") return repair;
  const note = 'PySpark calls the raw scores of OneVsRest "rawPrediction", whatever rawPredictionCol says.';
  return { ...repair, notes: [...(repair.notes ?? []), note] };
}

const REPAIRS: Partial<Record<string, Repairer>> = {
  ALS: numberedIds,
  Binarizer: plainInputs(({ type }) => type === "integer"),
  FeatureHasher: refuseRenaming,
  IndexToString: spelledLabels,
  Interaction: namedSlots,
  // Spark names each slot after its category, and takes no empty name.
  OneHotEncoder: plainInputs(({ categories = [] }) => categories.includes("")),
  OneVsRest: scoresUnderDefaultName,
  TargetEncoder: unmarkedMeans,
  VectorAssembler: sizeHints,
  VectorSlicer: slotsByNumber,
};

export function repairOf(stage: FittedStage, site: Site): Repair {
  const { name, family } = stage.definition;
  const repair = REPAIRS[name] ?? (family === "Classification" ? writtenClasses : undefined);
  return repair?.(stage, site) ?? {};
}
