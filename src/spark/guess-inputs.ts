// Spark's folder names the columns that a model reads, but not their types. Those follow from the stages that read them.
import { joinWords, quote } from "../base/words.ts";
import { columnsNamed, columnsRead } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import { ownColumns } from "../insight/own-columns.ts";
import { COLUMN_TYPES, type ColumnType } from "../table/schema.ts";
import type { Flow, Input } from "./flow.ts";

/** The types that every stage which reads the column takes, the likeliest first. */
function typesOf(name: string, stages: readonly Stage[]): ColumnType[] {
  const lists = stages.flatMap(({ definition, params }) =>
    Object.entries(definition.params).flatMap(([param, spec]) =>
      "accepts" in spec && [params[param]].flat().includes(name) ? [spec.accepts] : [],
    ),
  );
  const types = (lists[0] ?? COLUMN_TYPES).filter((type) => lists.every((list) => list.includes(type)));
  return types.length > 0 ? types : [...lists[0]];
}

function guessInput(name: string, stages: readonly Stage[]): Input {
  const [type] = typesOf(name, stages);
  const isId = stages.some(({ params }) => params.userCol === name || params.itemCol === name);
  return { name, type: type === "integer" && !isId ? "double" : type };
}

/** Also the labels that an indexer reads, since it knows the names of their classes. */
export function guessColumns(stages: readonly Stage[]): Input[] {
  const made = new Set(stages.flatMap((stage) => columnsNamed(stage, (spec) => "gives" in spec)));
  const indexed = stages.flatMap((stage) => columnsNamed(stage, (spec) => "skipsAbsent" in spec));
  const names = new Set([...columnsRead(stages), ...indexed.filter((name) => !made.has(name))]);
  return [...names].map((name) => guessInput(name, stages));
}

/** After the models were read, whose sizes tell where a column that was taken for a number is a vector. */
export function settleInputs(
  guessed: Input[],
  stages: readonly Stage[],
  flow: Flow,
): { inputs: Input[]; notes: string[] } {
  const read = columnsRead(stages);
  const sources = new Set([...flow.resized].flatMap((name) => ownColumns(stages, name)));
  const involved = guessed.filter(({ name }) => sources.has(name));
  const doubtful = involved.some(({ type }) => type === "vector")
    ? []
    : involved.filter(({ name }) => typesOf(name, stages).includes("vector"));
  const inputs = guessed
    .filter(({ name }) => read.includes(name))
    .map((input): Input => {
      if (input.type === "vector") return { ...input, size: flow.sizeOf(input.name) };
      return doubtful.length === 1 && doubtful[0] === input ? { ...input, type: "vector" } : input;
    });
  if (doubtful.length < 2) return { inputs, notes: [] };
  const names = joinWords(
    doubtful.map(({ name }) => quote(name)),
    "and",
    5,
  );
  return {
    inputs,
    notes: [`Some of ${names} are vectors, but Spark's folder does not say which, so slots go by number.`],
  };
}
