import { isRecord } from "../base/collections.ts";
import { Problem } from "../base/problem.ts";
import { joinWords, quote, suggest } from "../base/words.ts";

export const COLUMN_TYPES = [
  "integer",
  "double",
  "boolean",
  "string",
  "date",
  "timestamp",
  "vector",
  "array",
] as const;
export type ColumnType = (typeof COLUMN_TYPES)[number];

export interface ValueType {
  type: ColumnType;
  /** What an array holds. */
  element?: ValueType;
}

/** One position of a vector. With `categories`, the value i stands for `categories[i]`. */
export interface Slot {
  name: string;
  categories?: string[];
  /** The column whose categories it tells apart. */
  source?: string;
  /** Of a one-hot slot: the category of `source` that a 1 stands for. */
  marks?: string;
  isBinary?: true;
}

/** A run of a vector's positions. Without `slots` or `names`, they go by its name and their number. */
export interface Segment {
  name: string;
  size: number;
  slots?: Slot[];
  /** In place of `slots`, for a vocabulary. */
  names?: string[];
  /** The column of words that were hashed into it. */
  hashedFrom?: string;
  /** The columns whose names and values were hashed into it. */
  hashedColumns?: HashedColumn[];
}

export interface HashedColumn {
  name: string;
  isCategory: boolean;
}

/** By the number of each class: its value in the label column, its name, and its training rows (all 0 if unknown). */
export interface Classes {
  values: number[];
  names: string[];
  counts: number[];
  isBoolean: boolean;
}

export interface ClassPrediction {
  task: "classification";
  labelCol: string;
  /** Either is "" where the model gives none. */
  rawPredictionCol: string;
  probabilityCol: string;
  ranksByProbability?: true;
  /** With two classes, the second is predicted where its probability, or else its score, is above this. */
  threshold?: number;
  /** Known only once the model is fitted. */
  classes?: Classes;
}

/** Carried by a prediction column, so that later cells know what to compare it with. */
export type Prediction = RegressionPrediction | ClassPrediction | ClusterPrediction;

export interface ClusterPrediction {
  task: "clustering";
  labelCol?: undefined;
  featuresCol: string;
  isCosine: boolean;
}

export interface RegressionPrediction {
  task: "regression";
  labelCol: string;
  /** The mean label of the training rows. Known only once the model is fitted. */
  baseline?: number;
  /** Set on a recommender's predictions. */
  rates?: { isImplicit: boolean };
}

export interface Field extends ValueType {
  name: string;
  categories?: string[];
  /** Set on a column of category numbers, even before they are known: the column whose values they stand for. */
  source?: string;
  /** Set on a 0 or a 1 that Spark calls binary, and not nominal. */
  isBinary?: true;
  /** Set where the names of a vector's slots tell their column, and so need no prefix. */
  hasFullNames?: true;
  /** Set on a vector that a scaler has centred, so that it holds negative values. */
  isCentred?: true;
  /** Set on a vector that was scaled or rotated: the vector column that has its values in their own units. */
  unscaled?: string;
  /** Set where the file had missing values in it. A part of its rows may have none. */
  hasMissing?: true;
  /** A vector's positions, where all have names. */
  slots?: Slot[];
  /** In place of `slots`, where only their number is known. */
  segments?: Segment[];
  /** Set on a label by a search, so that a fold which lacks a class still knows of it. */
  classValues?: number[];
  /** The same, on a column that a StringIndexer makes the label of. */
  classNames?: string[];
  predicts?: Prediction;
}

export type Schema = readonly Field[];

export const NUMERIC: readonly ColumnType[] = ["integer", "double"];

const TYPE_WORDS: Record<ColumnType, string> = {
  integer: "numbers",
  double: "numbers",
  boolean: "true or false",
  string: "text",
  date: "dates",
  timestamp: "timestamps",
  vector: "vectors",
  array: "arrays",
};

/** As in `array<string>`. */
export function typeText({ type, element }: ValueType): string {
  return element ? `${type}<${typeText(element)}>` : type;
}

export function isTexts(value: unknown): value is string[] {
  return Array.isArray(value) && value.every((each) => typeof each === "string");
}

export function isSlot(value: unknown): value is Slot {
  return (
    isRecord(value) &&
    isTexts([value.name, value.source ?? "", value.marks ?? ""]) &&
    isTexts(value.categories ?? [])
  );
}

export function findField(schema: Schema, name: string): Field | undefined {
  return schema.find((field) => field.name === name);
}

export function namesOfType(schema: Schema, types?: readonly ColumnType[]): string[] {
  return schema.filter((field) => !types || types.includes(field.type)).map((field) => field.name);
}

/** The named field, or a problem that says what is there instead. */
export function requireField(schema: Schema, name: string, accepts?: readonly ColumnType[]): Field {
  const field = findField(schema, name);
  if (field && (!accepts || accepts.includes(field.type))) return field;

  const fitting = namesOfType(schema, accepts);
  const wanted = joinWords([...new Set(accepts?.map((type) => TYPE_WORDS[type]))], "or");
  const noneFits = accepts ? `No column here holds ${wanted}.` : "The table has no columns.";
  if (!field) {
    throw new Problem(
      `There is no column ${quote(name)}.`,
      fitting.length > 0 ? suggest(name, fitting) : noneFits,
    );
  }
  throw new Problem(
    `Column ${quote(name)} holds ${TYPE_WORDS[field.type]}, but must hold ${wanted}.`,
    fitting.length > 0
      ? `Pick another column, such as ${joinWords(fitting.slice(0, 3).map(quote), "or")}.`
      : noneFits,
  );
}
