// A predict cell's rows as people see and save them.
import { freeName } from "../base/words.ts";
import { residualsOf } from "../evaluation/regression-charts.ts";
import type { Stage } from "../pipeline/stage.ts";
import { numberColumn, rowTaker, type Column } from "../table/column.ts";
import { columnFrom } from "../table/datum.ts";
import { findField, namesOfType, NUMERIC, type ClassPrediction, type Field } from "../table/schema.ts";
import { numbersOf, selectColumns, vectorColumnOf, withColumn, type Table } from "../table/table.ts";
import { readSlot } from "../table/vector.ts";

const MOST_PROBABILITIES = 100;

function leadingWith(table: Table, leading: string[]): Table {
  const names = namesOfType(table.schema);
  return selectColumns(table, [...new Set([...leading.filter((name) => names.includes(name)), ...names])]);
}

function withResiduals(
  table: Table,
  labelCol: string,
  predictionCol: string,
  learner: Stage | undefined,
): Table {
  const ids = [learner?.params.userCol ?? [], learner?.params.itemCol ?? []].flat().map(String);
  if (!namesOfType(table.schema, NUMERIC).includes(labelCol))
    return leadingWith(table, [...ids, predictionCol]);
  const residual = residualsOf({
    labels: numbersOf(table, labelCol),
    predictions: numbersOf(table, predictionCol),
  });
  const leading = [...ids, labelCol, predictionCol];
  let shown = table;
  for (const [kind, values] of Object.entries({
    residual,
    ...learner?.definition.residuals?.(learner.params, table),
  })) {
    const missing = values.some(Number.isNaN)
      ? Uint8Array.from(values, (value) => Number(Number.isNaN(value)))
      : null;
    const name = freeName(kind, namesOfType(shown.schema));
    shown = withColumn(shown, { name, type: "double" }, numberColumn(values, missing));
    leading.push(name);
  }
  return leadingWith(shown, leading);
}

/** With the names of the categories in place of their numbers, where the column has any. */
function spelledOut(table: Table, name: string): Table {
  const index = table.schema.findIndex((field) => field.name === name);
  const categories = table.schema[index]?.categories;
  if (!categories) return table;
  const rows = Uint32Array.from(numbersOf(table, name), (number) =>
    number in categories ? number : categories.length,
  );
  const column: Column = rowTaker(rows)(columnFrom({ type: "string" }, [...categories, null]));
  const field: Field = { name, type: "string" };
  return { ...table, schema: table.schema.with(index, field), columns: table.columns.with(index, column) };
}

function withProbabilities(table: Table, model: ClassPrediction, predictionCol: string): Table {
  const { labelCol, probabilityCol, classes } = model;
  const source = findField(table.schema, labelCol)?.source;
  const hasSource = source !== undefined && findField(table.schema, source) !== undefined;
  let shown = spelledOut(hasSource ? table : spelledOut(table, labelCol), predictionCol);
  const leading = [hasSource ? source : labelCol, predictionCol];
  const names =
    probabilityCol === "" || !classes || classes.names.length > MOST_PROBABILITIES ? [] : classes.names;
  for (const [number, className] of names.entries()) {
    const probabilities = new Float64Array(table.rowCount);
    readSlot(vectorColumnOf(table, probabilityCol), number, 0, table.rowCount, probabilities);
    const name = freeName(`P(${className})`, namesOfType(shown.schema));
    shown = withColumn(shown, { name, type: "double" }, numberColumn(probabilities));
    leading.push(name);
  }
  return leadingWith(shown, leading);
}

/** The label, the prediction, the residual or each class's probability, and then the rest. */
export function withAnswersFirst(table: Table, stages: readonly Stage[]): Table {
  const { name = "", predicts } = table.schema.findLast((field) => field.predicts) ?? {};
  if (!predicts) return table;
  if (predicts.task === "clustering") return leadingWith(table, [name]);
  const learner = stages.findLast(({ params }) => params.predictionCol === name);
  return predicts.task === "regression"
    ? withResiduals(table, predicts.labelCol, name, learner)
    : withProbabilities(table, predicts, name);
}
