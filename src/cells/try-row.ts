// A model's answer for one typed row.
import { Pace } from "../base/pace.ts";
import { arisenIn } from "../base/problem.ts";
import { transformAll } from "../pipeline/pipeline.ts";
import { columnFrom, type Datum } from "../table/datum.ts";
import { findField, type Field } from "../table/schema.ts";
import { numbersOf, vectorColumnOf, type Table } from "../table/table.ts";
import { typedVector } from "../table/typed-vector.ts";
import { vectorAt } from "../table/vector.ts";
import type { Model, ModelInput } from "./model-file.ts";

const SHOWN_CLASSES = 5;

export interface Answer {
  /** What is predicted. */
  name: string;
  value: number | string;
  /** The likeliest classes, the likeliest first. */
  probabilities?: { name: string; probability: number }[];
}

function answerIn(table: Table, { name, predicts }: Field): Answer[] {
  if (!predicts) return [];
  const [value] = numbersOf(table, name);
  if (predicts.task === "clustering") return [{ name: "cluster", value }];
  if (predicts.task === "regression" && predicts.rates && Number.isNaN(value))
    return [{ name: "rating", value: "none, as the user or the item was never seen" }];
  if (predicts.task === "regression" || !predicts.classes)
    return [{ name: predicts.labelCol || "rating", value }];
  const { names, values } = predicts.classes;
  const shares =
    findField(table.schema, predicts.probabilityCol) &&
    vectorAt(vectorColumnOf(table, predicts.probabilityCol), 0).values;
  const probabilities = shares
    ?.map((probability, number) => ({ name: names[number], probability }))
    .toSorted((left, right) => right.probability - left.probability)
    .slice(0, SHOWN_CLASSES);
  return [{ name: "class", value: names[values.indexOf(value)], probabilities }];
}

/** Vectors and lists of words come as the text that was typed. */
function datumFor({ name, type, size }: ModelInput, value: number | string | null): Datum {
  if (typeof value !== "string" || type === "string") return value;
  if (type === "array") return value.match(/\S+/g) ?? [];
  try {
    return typedVector(value, size);
  } catch (error) {
    throw arisenIn(name, error);
  }
}

/** `values` go with the model's inputs, and null is a missing one. Gives null if a stage skips the row. */
export async function tryRow(
  { stages, inputs }: Model,
  values: (number | string | null)[],
): Promise<Answer[] | null> {
  const schema = inputs.map(({ name, type }): Field =>
    type === "array" ? { name, type, element: { type: "string" } } : { name, type },
  );
  const row: Table = {
    rowCount: 1,
    schema,
    columns: schema.map((field, index) => columnFrom(field, [datumFor(inputs[index], values[index])])),
  };
  const output = await transformAll(stages, row, new Pace());
  return output.rowCount === 0 ? null : output.schema.flatMap((field) => answerIn(output, field));
}
