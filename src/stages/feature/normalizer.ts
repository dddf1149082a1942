import type { Pace } from "../../base/pace.ts";
import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { VectorColumn } from "../../table/column.ts";
import { rowReader } from "../../table/sparse-rows.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { mappedField, mapVectors, scaledCol, vectorCol, vectorsIn } from "./map-vectors.ts";

const ROWS_PER_CHUNK = 4096;

const params = {
  inputCol: vectorCol,
  p: param.number({
    label: "Norm",
    help: "How length is measured: 1 adds up the sizes, 2 is the straight line, and Infinity takes the largest.",
    default: 2,
    min: 1,
    max: Infinity,
    worthTrying: [1, 2],
    common: true,
    brief: "p = {}",
  }),
  outputCol: { ...scaledCol, starter: "normalised" },
};

async function normsOf(column: VectorColumn, rowCount: number, p: number, pace: Pace): Promise<Float64Array> {
  const norms = new Float64Array(rowCount);
  const read = rowReader(column);
  let total = 0;
  function add(_slot: number, value: number): void {
    const size = Math.abs(value);
    if (p !== Infinity) total += p === 2 ? size * size : size ** p;
    else if (size > total) total = size;
  }
  function measureRows(start: number, end: number): void {
    for (let row = start; row < end; row++) {
      total = 0;
      read(row, add);
      norms[row] = p === Infinity ? total : total ** (1 / p);
    }
  }
  await pace.inChunks(rowCount, measureRows, ROWS_PER_CHUNK);
  return norms;
}

export const normalizer = defineStage({
  name: "Normalizer",
  title: "Rows of length 1",
  help: "Scales each row's vector to a length of 1, so that a long text weighs no more than a short one.",
  family: "Scaling",
  followsSpark: { level: "exact" },
  id: "normalise",
  params,
  adds: ({ inputCol, outputCol }, input) => [mappedField(input, inputCol, outputCol)],

  async transform(_model, { inputCol, outputCol, p }, table, pace): Promise<Table> {
    const column = vectorsIn(table, inputCol);
    const norms = await normsOf(column, table.rowCount, p, pace);
    const map = (_slot: number, value: number, row: number): number =>
      norms[row] === 0 ? value : value / norms[row];
    return withColumn(
      table,
      mappedField(table.schema, inputCol, outputCol),
      await mapVectors(column, table.rowCount, { map }, pace),
    );
  },
});
