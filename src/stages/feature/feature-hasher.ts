import { Problem } from "../../base/problem.ts";
import { quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { NUMERIC, requireField, type Field, type HashedColumn, type Schema } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { hashColumn, type Hashed } from "./hashed-columns.ts";
import { numFeatures } from "./hashing-tf.ts";
import { scaledCol } from "./map-vectors.ts";
import { buildVectors, type RowWriter } from "./picked-slots.ts";

const params = {
  inputCols: param.columns({
    label: "Columns",
    help: "The columns to learn from. Numbers stay amounts, and each value of the others is a category.",
    accepts: [...NUMERIC, "string", "boolean"],
    common: true,
    brief: "{}",
  }),
  numFeatures: {
    ...numFeatures,
    help: "The size of the vector. With too few, different values share a slot.",
  },
  categoricalCols: param.texts({
    label: "Numbers that are categories",
    help: "Those of the columns whose numbers are codes, and not amounts.",
    optional: true,
    common: true,
  }),
  outputCol: { ...scaledCol, starter: "features" },
};

type Values = ValuesOf<typeof params>;

function hashedColumns({ inputCols, categoricalCols = [] }: Values, input: Schema): HashedColumn[] {
  const stray = categoricalCols.find((name) => !inputCols.includes(name));
  if (stray !== undefined) {
    throw new Problem(
      `categoricalCols has ${quote(stray)}, which is not among inputCols.`,
      "Add it there, or remove it.",
      {
        param: "categoricalCols",
      },
    );
  }
  return [...new Set(inputCols)].map((name) => ({
    name,
    isCategory: categoricalCols.includes(name) || !NUMERIC.includes(requireField(input, name).type),
  }));
}

function hashedField(values: Values, input: Schema): Field {
  const { outputCol: name, numFeatures: size } = values;
  return { name, type: "vector", segments: [{ name, size, hashedColumns: hashedColumns(values, input) }] };
}

export const featureHasher = defineStage({
  name: "FeatureHasher",
  title: "Hash columns",
  help: "Turns numbers, text and flags into one vector of fixed size, with no categories to learn.",
  family: "Categories",
  followsSpark: { level: "exact" },
  id: "hasher",
  params,
  adds: (values, input) => [hashedField(values, input)],

  async transform(_model, values, table, pace): Promise<Table> {
    const size = values.numFeatures;
    const columns: Hashed[] = [];
    for (const column of hashedColumns(values, table.schema))
      columns.push(await hashColumn(table, column, size, pace));
    const writeRow: RowWriter = (row, write) => {
      const totals = new Map<number, number>();
      for (const { terms, entryAt } of columns) {
        const [term, amount = 0] = entryAt(row) ?? [];
        if (term !== undefined) totals.set(terms[term].slot, (totals.get(terms[term].slot) ?? 0) + amount);
      }
      for (const [slot, total] of totals) write(slot, total);
    };
    const vectors = await buildVectors({ size, rowCount: table.rowCount, isDense: false }, writeRow, pace);
    return withColumn(table, hashedField(values, table.schema), vectors);
  },
});
