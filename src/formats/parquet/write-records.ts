// Nested objects as a Parquet file, with the schema in Spark's words beside it.
import { ByteWriter, ParquetWriter, type SchemaElement } from "hyparquet-writer";
import { list, SPARK_SCHEMA_KEY, sparkField } from "./write-schema.ts";

const LEAVES = {
  byte: { type: "INT32", converted_type: "INT_8" },
  integer: { type: "INT32" },
  long: { type: "INT64" },
  float: { type: "FLOAT" },
  double: { type: "DOUBLE" },
  boolean: { type: "BOOLEAN" },
  string: { type: "BYTE_ARRAY", converted_type: "UTF8" },
} as const;

export type Fields = Record<string, RecordType>;

/** A long is written from a bigint, and a map from a `Map`. `userType` names the classes that Spark makes of a struct. */
export type RecordType =
  | keyof typeof LEAVES
  | { list: RecordType }
  | { key: RecordType; value: RecordType }
  | { fields: Fields; userType?: { class: string; pyClass: string } };

export interface Records {
  fields: Fields;
  rows: Record<string, unknown>[];
}

function sparkType(type: RecordType): unknown {
  if (typeof type === "string") return type;
  if ("list" in type)
    return { type: "array", elementType: sparkType(type.list), containsNull: typeof type.list !== "string" };
  if ("key" in type)
    return {
      type: "map",
      keyType: sparkType(type.key),
      valueType: sparkType(type.value),
      valueContainsNull: true,
    };
  const fields = Object.entries(type.fields).map(([name, each]) => sparkField(name, sparkType(each)));
  const struct = { type: "struct", fields };
  return type.userType ? { type: "udt", ...type.userType, sqlType: struct } : struct;
}

function elementsOf(name: string, type: RecordType, isRequired = false): SchemaElement[] {
  if (typeof type === "string")
    return [{ name, ...LEAVES[type], repetition_type: isRequired ? "REQUIRED" : "OPTIONAL" }];
  if ("list" in type) return list(name, elementsOf("element", type.list, true));
  if ("key" in type)
    return [
      { name, repetition_type: "OPTIONAL", converted_type: "MAP", num_children: 1 },
      { name: "key_value", repetition_type: "REPEATED", num_children: 2 },
      ...elementsOf("key", type.key, true),
      ...elementsOf("value", type.value),
    ];
  const members = Object.entries(type.fields);
  return [
    { name, repetition_type: "OPTIONAL", num_children: members.length },
    ...members.flatMap(([member, each]) => elementsOf(member, each)),
  ];
}

export async function writeRecords({ fields, rows }: Records): Promise<Uint8Array> {
  const names = Object.keys(fields);
  const bytes = new ByteWriter();
  const parquet = new ParquetWriter({
    writer: bytes,
    schema: [
      { name: "spark_schema", num_children: names.length },
      ...names.flatMap((name) => elementsOf(name, fields[name])),
    ],
    statistics: false,
    kvMetadata: [{ key: SPARK_SCHEMA_KEY, value: JSON.stringify(sparkType({ fields })) }],
  });
  // The library's dictionaries take -0 for 0.
  const columnData = names.map((name) => ({
    name,
    data: rows.map((row) => row[name]),
    encoding: "PLAIN" as const,
  }));
  await parquet.write({ columnData, rowGroupSize: 100_000 });
  await parquet.finish();
  return new Uint8Array(bytes.getBuffer());
}
