// Spark's vectors and matrices, as its Parquet files and its JSON hold them.
import { isRecord } from "../base/collections.ts";
import { Problem } from "../base/problem.ts";
import { formatCount } from "../base/words.ts";
import { LONGEST_LIST } from "../formats/common/allowance.ts";
import { ensure } from "../formats/common/binary.ts";
import { toVectorRecord, vectorFrom, type VectorRecord } from "../formats/common/spark-vector.ts";
import type { Fields, RecordType } from "../formats/parquet/write-records.ts";
import { asCount, asFlag, asNumbers } from "./values.ts";

export const INTEGERS: RecordType = { list: "integer" };
export const DOUBLES: RecordType = { list: "double" };

const VECTOR_FIELDS: Fields = { type: "byte", size: "integer", indices: INTEGERS, values: DOUBLES };
const MATRIX_FIELDS: Fields = {
  type: "byte",
  numRows: "integer",
  numCols: "integer",
  colPtrs: INTEGERS,
  rowIndices: INTEGERS,
  values: DOUBLES,
  isTransposed: "boolean",
};

function userType(name: string, fields: Fields): RecordType {
  return { fields, userType: { class: `org.apache.spark.${name}`, pyClass: `pyspark.${name}` } };
}

export const VECTOR = userType("ml.linalg.VectorUDT", VECTOR_FIELDS);
export const MATRIX = userType("ml.linalg.MatrixUDT", MATRIX_FIELDS);
/** Two clusterers still save those of Spark's older library. */
export const OLD_VECTOR = userType("mllib.linalg.VectorUDT", VECTOR_FIELDS);
export const OLD_MATRIX = userType("mllib.linalg.MatrixUDT", MATRIX_FIELDS);

/** Room for a vector or a matrix in full. */
export function zeros(length: number): Float64Array {
  if (length <= LONGEST_LIST) return new Float64Array(length);
  throw new Problem(
    `In full it holds ${formatCount(length)} numbers, and Kindling carries at most ${formatCount(LONGEST_LIST)} at a time.`,
    "Fit it on fewer features.",
  );
}

/** Gives every slot its `width` numbers, of which only the `slots` have any but 0. */
export function spread(size: number, slots: Int32Array, values: Float64Array, width = 1): Float64Array {
  const all = zeros(size * width);
  for (const [place, slot] of slots.entries())
    all.set(values.subarray(place * width, (place + 1) * width), slot * width);
  return all;
}

export function allSlots(size: number): Int32Array {
  return Int32Array.from(zeros(size).keys());
}

/** The slots in which any of the vectors is other than 0. */
export function usedSlots(vectors: Float64Array[]): Int32Array {
  ensure(vectors.every(({ length }) => length === vectors[0].length));
  return allSlots(vectors[0].length).filter((slot) => vectors.some((vector) => vector[slot] !== 0));
}

export function denseVector(values: ArrayLike<number>): VectorRecord {
  return toVectorRecord({ size: values.length, indices: null, values: Array.from(values) });
}

/** From its values row by row. Spark's own matrices run column by column, and not all of its code takes others. */
export function denseMatrix(numRows: number, numCols: number, byRow: ArrayLike<number>): object {
  const values = Array.from(
    zeros(numRows * numCols),
    (_, at) => byRow[(at % numRows) * numCols + Math.floor(at / numRows)],
  );
  return { type: 1, numRows, numCols, colPtrs: null, rowIndices: null, values, isTransposed: false };
}

export interface Matrix {
  rowCount: number;
  columnCount: number;
  /** Visits what is stored, which in a sparse matrix is far less than all. */
  forEach(visit: (row: number, column: number, value: number) => void): void;
}

export function asMatrix(record: unknown): Matrix {
  ensure(isRecord(record));
  const [rowCount, columnCount] = [asCount(record.numRows), asCount(record.numCols)];
  const values = asNumbers(record.values);
  const isTransposed = asFlag(record.isTransposed);
  const [lineCount, lineLength] = isTransposed ? [rowCount, columnCount] : [columnCount, rowCount];
  const starts = asFlag(record.type) ? undefined : asNumbers(record.colPtrs);
  const places = starts && asNumbers(record.rowIndices);
  const startOf = (line: number): number => (starts ? starts[line] : line * lineLength);
  ensure(startOf(0) === 0 && startOf(lineCount) === values.length);
  ensure(starts?.every((start, line) => start >= (starts[line - 1] ?? 0)) ?? true);
  ensure(!places || (places.length === values.length && places.every((at) => at >= 0 && at < lineLength)));

  function forEach(visit: (row: number, column: number, value: number) => void): void {
    for (let line = 0, at = 0; at < values.length; line++) {
      for (; at < startOf(line + 1); at++) {
        const place = places ? places[at] : at - startOf(line);
        if (isTransposed) visit(line, place, values[at]);
        else visit(place, line, values[at]);
      }
    }
  }
  return { rowCount, columnCount, forEach };
}

/** A vector as a matrix of one row. */
export function asRow(record: unknown): Matrix {
  ensure(isRecord(record));
  const vector = vectorFrom(record.size, asFlag(record.type) ? null : record.indices, record.values);
  ensure(vector);
  const { size, indices, values } = vector;
  return {
    rowCount: 1,
    columnCount: size,
    forEach: (visit) => values.forEach((value, at) => visit(0, indices ? indices[at] : at, value)),
  };
}

export function byRows({ rowCount, columnCount, forEach }: Matrix): Float64Array {
  const values = zeros(rowCount * columnCount);
  forEach((row, column, value) => (values[row * columnCount + column] = value));
  return values;
}

export function byColumns({ rowCount, columnCount, forEach }: Matrix): Float64Array {
  const values = zeros(rowCount * columnCount);
  forEach((row, column, value) => (values[column * rowCount + row] = value));
  return values;
}

export function asVector(record: unknown): Float64Array {
  return byRows(asRow(record));
}

/** Cuts values into runs of one length. */
export function runsOf(values: Float64Array, count: number): Float64Array[] {
  const length = values.length / count;
  return Array.from({ length: count }, (_, run) => values.slice(run * length, (run + 1) * length));
}
