import { ByteWriter, ParquetWriter } from "hyparquet-writer";
import { datumAt, type Datum } from "../../table/datum.ts";
import type { Field, ValueType } from "../../table/schema.ts";
import { toMicroseconds } from "../../table/values.ts";
import { rowsPerPiece } from "../common/pieces.ts";
import { toVectorRecord } from "../common/spark-vector.ts";
import type { WriteJob } from "../format.ts";
import { parquetElements, SPARK_SCHEMA_KEY, sparkSchema } from "./write-schema.ts";

const VALUES_PER_GROUP = 1_000_000;
/** Each row group adds an entry for each column to the footer, which would outgrow the rows of a wide table. */
const FEWEST_GROUP_ROWS = 256;

function storedValue(datum: Datum, { type, element }: ValueType): unknown {
  if (datum === null || typeof datum === "string") return datum;
  if (Array.isArray(datum)) return datum.map((item) => storedValue(item, element ?? { type: "string" }));
  if (typeof datum === "object") return toVectorRecord(datum);
  if (type === "timestamp") return toMicroseconds(datum);
  if (type === "boolean") return datum === 1;
  return type === "integer" ? BigInt(datum) : datum;
}

/** The library's dictionaries take -0 for 0. */
function encodingOf({ type }: Field, data: unknown[]): "PLAIN" | undefined {
  const hasMinusZero = (value: unknown): boolean =>
    typeof value === "object" && value !== null
      ? Object.values(value).some(hasMinusZero)
      : Object.is(value, -0);
  return ["double", "vector", "array"].includes(type) && data.some(hasMinusZero) ? "PLAIN" : undefined;
}

export async function writeParquet({ table, pace, write }: WriteJob): Promise<string[]> {
  const bytes = new ByteWriter();
  const parquet = new ParquetWriter({
    writer: bytes,
    schema: parquetElements(table.schema),
    kvMetadata: [{ key: SPARK_SCHEMA_KEY, value: sparkSchema(table.schema) }],
  });

  function flush(): void {
    write(new Uint8Array(bytes.getBuffer()));
    bytes.index = 0;
  }

  const groupRows = Math.max(FEWEST_GROUP_ROWS, rowsPerPiece(table, VALUES_PER_GROUP));
  for (let start = 0; start < table.rowCount; start += groupRows) {
    const end = Math.min(table.rowCount, start + groupRows);
    const columnData = [];
    for (const [index, field] of table.schema.entries()) {
      await pace.checkpoint();
      const data: unknown[] = [];
      for (let row = start; row < end; row++)
        data.push(storedValue(datumAt(table.columns[index], row), field));
      columnData.push({ name: field.name, data, encoding: encodingOf(field, data) });
    }
    await parquet.write({ columnData, rowGroupSize: groupRows });
    flush();
  }
  await parquet.finish();
  flush();
  return [];
}
