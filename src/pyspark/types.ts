// Kindling's column types in Spark's words.
import type { PlainType } from "../formats/options.ts";
import type { Field, Schema, ValueType } from "../table/schema.ts";
import { vectorSize } from "../table/slots.ts";
import { call, keywords, list, literal, type Code } from "./code.ts";
import type { Program } from "./program.ts";

const CLASSES: Record<PlainType, string> = {
  integer: "LongType",
  double: "DoubleType",
  boolean: "BooleanType",
  string: "StringType",
  date: "DateType",
  timestamp: "TimestampType",
};

/** As `cast` takes it. */
export function castName({ type, element = { type: "string" } }: ValueType): string {
  if (type === "array") return `array<${castName(element)}>`;
  return type === "integer" ? "bigint" : type;
}

function typeCode(program: Program, { type, element = { type: "string" } }: ValueType): Code {
  if (type === "vector") return call(program.use("pyspark.ml.linalg", "VectorUDT"));
  if (type === "array")
    return call(program.use("pyspark.sql.types", "ArrayType"), typeCode(program, element));
  return call(program.use("pyspark.sql.types", CLASSES[type]));
}

function fieldCode(program: Program, field: Field): Code {
  // Some stages ask a vector column for its size before they see a row.
  const size = field.type === "vector" ? vectorSize(field) : undefined;
  const metadata = size === undefined ? undefined : literal({ ml_attr: { num_attrs: size } });
  const make = program.use("pyspark.sql.types", "StructField");
  return call(make, literal(field.name), typeCode(program, field), ...keywords({ metadata }));
}

export function schemaCode(program: Program, schema: Schema): Code {
  const fields = schema.map((field) => fieldCode(program, field));
  return call(program.use("pyspark.sql.types", "StructType"), list(fields));
}
