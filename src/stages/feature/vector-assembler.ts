import { rowsWhere } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem, type Fault, type Fix } from "../../base/problem.ts";
import { formatCount, joinWords, plural, quote } from "../../base/words.ts";
import { imputeFix } from "../../pipeline/column-fixes.ts";
import { param } from "../../pipeline/params.ts";
import { HANDLE_INVALID } from "../../pipeline/shared-params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { isMissing, numberAt, type NumberColumn, type VectorColumn } from "../../table/column.ts";
import { requireField, type Field, type Schema, type Segment } from "../../table/schema.ts";
import { segmentsOf, vectorField } from "../../table/slots.ts";
import { columnOf, takeRows, withColumn, type Table } from "../../table/table.ts";
import { assemble } from "../../table/vector.ts";

type Part = NumberColumn | VectorColumn;

const SKIP: Fix = {
  kind: "param",
  label: "Set handleInvalid to skip",
  param: "handleInvalid",
  value: "skip",
};

const params = {
  inputCols: param.columns({
    label: "Columns",
    help: "The columns to learn from, in order.",
    accepts: ["integer", "double", "boolean", "vector"],
    offersIndexer: true,
    common: true,
    brief: "{}",
  }),
  outputCol: param.output({
    label: "New column",
    help: "The name of the vector column.",
    gives: "vector",
    starter: "features",
    common: true,
  }),
  handleInvalid: param.choice({
    label: "Missing values",
    help: "Stop with an error, skip those rows, or keep them as NaN.",
    options: HANDLE_INVALID,
    default: "error",
    common: true,
  }),
};

function segmentsFrom(field: Field): Segment[] | undefined {
  if (!field.slots || field.hasFullNames) return segmentsOf(field);
  return segmentsOf({
    ...field,
    slots: field.slots.map((slot) => ({ ...slot, name: `${field.name}_${slot.name}` })),
  });
}

function outputField(inputCols: string[], outputCol: string, input: Schema): Field {
  const pieces = inputCols.map((name) => segmentsFrom(requireField(input, name)));
  const field = vectorField(
    outputCol,
    pieces.every((piece) => piece !== undefined) ? pieces.flat() : undefined,
  );
  const isCentred = inputCols.some((name) => requireField(input, name).isCentred);
  return isCentred ? { ...field, isCentred } : field;
}

/** Marks the rows where a part is missing or NaN, and counts them. */
async function markInvalid(part: Part, isInvalid: Uint8Array, pace: Pace): Promise<number> {
  const mayHoldNaN = part.kind === "number" && part.values instanceof Float64Array;
  if (!mayHoldNaN && !("missing" in part && part.missing)) return 0;
  let count = 0;
  await pace.inChunks(isInvalid.length, (start, end) => {
    for (let row = start; row < end; row++) {
      if (part.kind === "number" ? Number.isNaN(numberAt(part, row)) : isMissing(part, row)) {
        isInvalid[row] = 1;
        count++;
      }
    }
  });
  return count;
}

function missingValues(gaps: Map<string, number>, inputCols: string[], input: Schema): Problem {
  const [[column, count], ...others] = gaps;
  const more = others.map(([name, rows]) => `${quote(name)} in ${formatCount(rows)}`);
  return new Problem(
    `${joinWords([`${quote(column)} is missing in ${plural(count, "row")}`, ...more], "and", 4)}.`,
    'Fill the gaps with an Imputer, leave the column out, or set handleInvalid to "skip" to drop those rows.',
    {
      param: "handleInvalid",
      fixes: [...imputeFix([...gaps.keys()], inputCols, input), SKIP],
    },
  );
}

export const vectorAssembler = defineStage({
  name: "VectorAssembler",
  title: "Combine columns",
  help: "Puts several columns side by side in one vector, which is what a learner reads.",
  family: "Features",
  followsSpark: { level: "exact" },
  id: "assemble",
  params,
  adds: ({ inputCols, outputCol }, input) => [outputField(inputCols, outputCol, input)],

  warns({ inputCols, handleInvalid }, input): Fault | undefined {
    const gappy = inputCols.filter((name) => requireField(input, name).hasMissing);
    if (gappy.length === 0 || handleInvalid === "skip") return undefined;
    const value = inputCols.filter((name) => !gappy.includes(name));
    return {
      message: `The file has missing values in ${joinWords(gappy.map(quote), "and", 4)}.`,
      advice: "A fit fails on those, unless they are filled in or their rows are skipped.",
      fixes: [
        ...imputeFix(gappy, inputCols, input),
        SKIP,
        { kind: "param", label: `Leave out ${joinWords(gappy, "and", 2)}`, param: "inputCols", value },
      ],
    };
  },

  async transform(_model, { inputCols, outputCol, handleInvalid }, table, pace): Promise<Table> {
    const parts = inputCols.map((name) => columnOf(table, name) as Part);
    const output = withColumn(table, outputField(inputCols, outputCol, table.schema), assemble(parts));
    if (handleInvalid === "keep") return output;

    const isInvalid = new Uint8Array(table.rowCount);
    const gaps = new Map<string, number>();
    for (const [index, part] of parts.entries()) {
      const count = await markInvalid(part, isInvalid, pace);
      if (count > 0) gaps.set(inputCols[index], count);
    }
    if (gaps.size === 0) return output;
    if (handleInvalid === "error") throw missingValues(gaps, inputCols, table.schema);
    const validRows = rowsWhere(table.rowCount, (row) => isInvalid[row] === 0);
    return takeRows(output, validRows);
  },
});
