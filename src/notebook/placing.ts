// Where a new cell goes and what it reads, in whatever order a person thinks of them.
import { freeName } from "../base/words.ts";
import type { Cell } from "../cells/cell-type.ts";
import type { PredictCell } from "../cells/predict.ts";
import type { RecommendCell } from "../cells/recommend.ts";
import { insertCell } from "./edits.ts";
import { downstreamOf, outputsOfKind, parseLink } from "./links.ts";

/** The last table that is neither part of a split nor made by a model. */
export function sourceRows(cells: readonly Cell[]): string {
  const later = cells
    .filter(({ type }) => ["split", "predict", "recommend"].includes(type))
    .flatMap(({ name }) => [...downstreamOf(cells, name)]);
  const sources = cells.filter(({ name }) => !later.includes(name));
  return outputsOfKind(sources, "table").at(-1) ?? "";
}

/** Puts a cell between its input and the cells that read that, for which `newInput` has another. With none, it goes last. */
function splice(cells: readonly Cell[], cell: Cell, newInput: (reader: Cell) => string | undefined): Cell[] {
  const repointed = cells.map((reader) => {
    const input = reader.input === cell.input ? newInput(reader) : undefined;
    return input === undefined ? reader : { ...reader, input };
  });
  const isBetween = repointed.some((reader, index) => reader !== cells[index]);
  return insertCell(repointed, cell, isBetween ? String(cell.input) : undefined);
}

export function insertTable(cells: readonly Cell[], table: Cell): Cell[] {
  return splice(cells, table, () => table.name);
}

/** Fits go on to learn from the training part, and their predictions to be made on the test part. */
export function insertSplit(cells: readonly Cell[], split: Cell): Cell[] {
  const fits = cells
    .filter(({ type, input }) => type === "fit" && input === split.input)
    .map(({ name }) => name);
  return splice(cells, split, ({ name, model }) => {
    if (fits.includes(name)) return `${split.name}.train`;
    return fits.includes(String(model)) ? `${split.name}.test` : undefined;
  });
}

/** Applies the last model to the rows that were held out from it, or else to those that it learned from. */
export function newPredict(cells: readonly Cell[]): Cell & PredictCell {
  const model = outputsOfKind(cells, "model").at(-1) ?? "";
  const trainedOn = String(cells.find(({ name }) => name === model)?.input ?? sourceRows(cells));
  const heldOut = trainedOn.replace(/\.train$/, ".test");
  const name = freeName(
    "scored",
    cells.map((cell) => cell.name),
  );
  return {
    name,
    type: "predict",
    model,
    input: outputsOfKind(cells, "table").includes(heldOut) ? heldOut : trainedOn,
  };
}

/** Leaves out what the last model learned from, and scores against what was held out from it. */
export function newRecommend(cells: readonly Cell[]): Cell & RecommendCell {
  const { model, input: heldOut } = newPredict(cells);
  const rated = cells.find(({ name, type }) => name === model && type === "fit")?.input;
  return {
    name: "picks",
    type: "recommend",
    model,
    ...(typeof rated === "string" && { rated, ...(heldOut !== rated && { heldOut }) }),
  };
}

/** If the last model has predicted nothing yet, a predict cell comes first. */
export function insertEvaluate(cells: readonly Cell[], evaluate: Cell): Cell[] {
  const predict = newPredict(cells);
  const isNeeded =
    predict.model !== "" && !cells.some(({ type, model }) => type === "predict" && model === predict.model);
  return isNeeded ? [...cells, predict, { ...evaluate, input: predict.name }] : [...cells, evaluate];
}

/** Whether the named cell applies a model to the very table that it was fitted on. */
export function predictsTrainingRows(cells: readonly Cell[], name: string): boolean {
  const predict = cells.find((cell) => cell.name === name && cell.type === "predict");
  return cells.some(
    (fit) => fit.type === "fit" && fit.name === predict?.model && fit.input === predict.input,
  );
}

/** The cell that holds the model behind a predict cell, and the held-out rows on which a threshold would be chosen. */
export function thresholdPlace(
  cells: readonly Cell[],
  name: string,
): { model: string; tunedOn?: string } | undefined {
  const predict = cells.find((cell) => cell.name === name && cell.type === "predict");
  if (!predict) return undefined;
  const [model, rows] = [String(predict.model), String(predict.input)];
  const isHeldOut =
    !predictsTrainingRows(cells, name) && !downstreamOf(cells, model).has(parseLink(rows).cell);
  return { model, tunedOn: isHeldOut ? rows : undefined };
}

/** Whether the named cell applies a model to the rows on which its threshold was chosen. */
export function predictsTunedRows(cells: readonly Cell[], name: string): boolean {
  const { model, tunedOn } = thresholdPlace(cells, name) ?? {};
  return cells.some(
    (cell) =>
      cell.name === model &&
      cell.threshold !== undefined &&
      tunedOn !== undefined &&
      cell.tunedOn === tunedOn,
  );
}
