// Our column types in Parquet's words, and in Spark's, which it needs to know a vector from a record.
import type { SchemaElement } from "hyparquet-writer";
import type { Schema, ValueType } from "../../table/schema.ts";
import type { PlainType } from "../options.ts";

type Occurs = "OPTIONAL" | "REQUIRED";
type Stored = Omit<SchemaElement, "name">;

export const SPARK_SCHEMA_KEY = "org.apache.spark.sql.parquet.row.metadata";

const TEXT: ValueType = { type: "string" };
const BYTE: Stored = { type: "INT32", converted_type: "INT_8" };

const PLAIN: Record<PlainType, { stored: Stored; spark: string }> = {
  integer: { stored: { type: "INT64" }, spark: "long" },
  double: { stored: { type: "DOUBLE" }, spark: "double" },
  boolean: { stored: { type: "BOOLEAN" }, spark: "boolean" },
  string: { stored: { type: "BYTE_ARRAY", converted_type: "UTF8" }, spark: "string" },
  date: { stored: { type: "INT32", converted_type: "DATE" }, spark: "date" },
  // Times on the wall clock, which no reader shifts into its own zone.
  timestamp: {
    stored: { type: "INT64", logical_type: { type: "TIMESTAMP", isAdjustedToUTC: false, unit: "MICROS" } },
    spark: "timestamp_ntz",
  },
};

export function sparkField(name: string, type: unknown, nullable = true): object {
  return { name, type, nullable, metadata: {} };
}

const SPARK_VECTOR = {
  type: "udt",
  class: "org.apache.spark.ml.linalg.VectorUDT",
  pyClass: "pyspark.ml.linalg.VectorUDT",
  sqlType: {
    type: "struct",
    fields: [
      sparkField("type", "byte", false),
      sparkField("size", "integer"),
      sparkField("indices", { type: "array", elementType: "integer", containsNull: false }),
      sparkField("values", { type: "array", elementType: "double", containsNull: false }),
    ],
  },
};

function sparkType({ type, element = TEXT }: ValueType): unknown {
  if (type === "array") return { type, elementType: sparkType(element), containsNull: true };
  return type === "vector" ? SPARK_VECTOR : PLAIN[type].spark;
}

export function sparkSchema(schema: Schema): string {
  return JSON.stringify({
    type: "struct",
    fields: schema.map((field) => sparkField(field.name, sparkType(field))),
  });
}

function leaf(name: string, stored: Stored, occurs: Occurs): SchemaElement[] {
  return [{ name, ...stored, repetition_type: occurs }];
}

export function list(name: string, element: SchemaElement[]): SchemaElement[] {
  return [
    { name, repetition_type: "OPTIONAL", converted_type: "LIST", num_children: 1 },
    { name: "list", repetition_type: "REPEATED", num_children: 1 },
    ...element,
  ];
}

function elementsOf(name: string, { type, element = TEXT }: ValueType): SchemaElement[] {
  if (type === "array") return list(name, elementsOf("element", element));
  if (type !== "vector") return leaf(name, PLAIN[type].stored, "OPTIONAL");
  return [
    { name, repetition_type: "OPTIONAL", num_children: 4 },
    ...leaf("type", BYTE, "REQUIRED"),
    ...leaf("size", { type: "INT32" }, "OPTIONAL"),
    ...list("indices", leaf("element", { type: "INT32" }, "REQUIRED")),
    ...list("values", leaf("element", { type: "DOUBLE" }, "REQUIRED")),
  ];
}

export function parquetElements(schema: Schema): SchemaElement[] {
  const columns = schema.flatMap((field) => elementsOf(field.name, field));
  return [{ name: "schema", num_children: schema.length }, ...columns];
}
