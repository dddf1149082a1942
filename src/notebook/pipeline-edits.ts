// Edits of a pipeline, with what must follow in the fit cells that use it.
import { isRecord, without } from "../base/collections.ts";
import type { Fix } from "../base/problem.ts";
import { freeName } from "../base/words.ts";
import type { Cell } from "../cells/cell-type.ts";
import type { FitCell } from "../cells/fit.ts";
import type { PipelineCell } from "../cells/pipeline.ts";
import { type SearchFields } from "../cells/search-fields.ts";
import { DEFAULT_FOLDS } from "../cells/validation-fields.ts";
import { evaluatorFor } from "../cells/search-evaluator.ts";
import { findEvaluator } from "../evaluation/evaluators.ts";
import { DEFAULT_SEED } from "../cells/split.ts";
import { INNER, innerName } from "../pipeline/inner-stage.ts";
import type { StageSpec } from "../pipeline/stage.ts";
import { findStage, requireStage } from "../stages/registry.ts";
import type { Schema } from "../table/schema.ts";
import { gridKey, parseGridKey } from "../tuning/grid.ts";
import { paramValue } from "./cards.ts";
import { withValueAt } from "../base/paths.ts";
import { changeCell, insertCell, moveItem, setField } from "./edits.ts";
import { outputsOfKind } from "./links.ts";
import { relabel } from "./labelling.ts";
import { linksOf, paramsOf } from "./lineage.ts";
import { freeStageId, withNewStage } from "./new-stage.ts";
import { inOtherForm, withColumns, withParam, withParams } from "./stage-columns.ts";
import { changeStage, followLinks, namesTaken, rewire } from "./wiring.ts";

/** The pipeline being edited, with the fit cell whose grid its chips show, and the columns that reach it. */
export interface PipelinePlace {
  name: string;
  fit: string | undefined;
  schema: Schema;
}

export function stagesOf(cells: readonly Cell[], name: string): StageSpec[] {
  const stages = cells.find((cell) => cell.name === name && cell.type === "pipeline")?.stages;
  return Array.isArray(stages) && stages.every(isRecord) ? (stages as PipelineCell["stages"]) : [];
}

/** A fit cell's own pipeline, and then its rivals. */
export function pipelinesOf(cell: Cell | undefined): string[] {
  if (cell?.type !== "fit") return [];
  const rivals = isRecord(cell.search) && Array.isArray(cell.search.rivals) ? cell.search.rivals : [];
  return [cell.pipeline, ...rivals].map(String);
}

export function fitsUsing(cells: readonly Cell[], pipeline: string): (Cell & FitCell)[] {
  return cells.filter((cell): cell is Cell & FitCell => pipelinesOf(cell).includes(pipeline));
}

/** The rows that a new fit would learn from: the last training part, or else the last table that is no prediction. */
export function likelyTrainingRows(cells: readonly Cell[]): string {
  const tables = outputsOfKind(
    cells.filter(({ type }) => type !== "predict" && type !== "recommend"),
    "table",
  );
  return tables.findLast((table) => table.endsWith(".train")) ?? tables.at(-1) ?? "";
}

export function newSearch(stages: readonly StageSpec[]): SearchFields {
  return { grid: {}, numFolds: DEFAULT_FOLDS, seed: DEFAULT_SEED, evaluator: evaluatorFor(stages) };
}

/** Forgets the params of stages that are in none of the pipelines, the ranges of what is not swept, and an outdated choice. */
export function tidySearch(
  search: SearchFields,
  isGone: (stageId: string) => boolean = () => false,
): SearchFields {
  let tidied = search;
  for (const key of Object.keys({ ...search.grid, ...search.ranges })) {
    if (isGone(parseGridKey(key).stageId)) tidied = withValueAt(tidied, ["grid", key], undefined);
    if (!tidied.grid?.[key] && tidied.ranges?.[key]) tidied = withValueAt(tidied, ["ranges", key], undefined);
  }
  const isOutdated = Object.keys(search.choose?.params ?? {}).some((key) => !tidied.grid?.[key]);
  return isOutdated ? withValueAt(tidied, ["choose"], undefined) : tidied;
}

/** Moves the evaluator along with the learner's columns. */
function followStages(
  search: SearchFields,
  before: readonly StageSpec[],
  after: readonly StageSpec[],
): SearchFields {
  const hasFrom = (specs: readonly StageSpec[]): boolean => specs.some(({ id }) => id === search.from);
  let followed = hasFrom(before) && !hasFrom(after) ? withValueAt(search, ["from"], undefined) : search;

  if (search.evaluator && evaluatorFor(before).stage !== evaluatorFor(after).stage)
    return { ...followed, evaluator: evaluatorFor(after), positive: undefined, stratified: undefined };
  const [was, is] = [before, after].map((specs) => evaluatorFor(specs).params ?? {});
  for (const param of ["labelCol", "predictionCol", "featuresCol", "distanceMeasure"]) {
    if (search.evaluator && !findEvaluator(search.evaluator.stage)?.params[param]) continue;
    const wasFollowing = search.evaluator !== undefined && search.evaluator.params?.[param] === was[param];
    if (wasFollowing && was[param] !== is[param])
      followed = withValueAt(followed, ["evaluator", "params", param], is[param]);
  }
  return followed;
}

export function withStages(cells: readonly Cell[], name: string, after: readonly StageSpec[]): Cell[] {
  const before = stagesOf(cells, name);
  let edited = setField(cells, name, ["stages"], after);
  for (const fit of fitsUsing(cells, name)) {
    const left = pipelinesOf(fit).flatMap((pipeline) => stagesOf(edited, pipeline));
    const isGone = (id: string): boolean =>
      before.some((spec) => spec.id === id) && !left.some((spec) => spec.id === id);
    const tidied = fit.search && tidySearch(fit.search, isGone);
    const search = tidied && fit.pipeline === name ? followStages(tidied, before, after) : tidied;
    if (search !== fit.search) edited = setField(edited, fit.name, ["search"], search);
  }
  return edited;
}

/** Adds a stage before the given one, or else where it belongs. */
export function addStage(
  cells: readonly Cell[],
  place: PipelinePlace,
  stageName: string,
  beforeId?: string,
): { cells: Cell[]; id: string } {
  const { specs, id } = withNewStage(
    requireStage(stageName),
    stagesOf(cells, place.name),
    place.schema,
    beforeId,
  );
  return { cells: withStages(cells, place.name, specs), id };
}

function unswept(cells: readonly Cell[], place: PipelinePlace, key: string): readonly Cell[] {
  const fit = fitsUsing(cells, place.name).find((cell) => cell.name === place.fit);
  return fit?.search?.grid?.[key] ? setField(cells, fit.name, ["search", "grid", key], undefined) : cells;
}

/** Such a fix says all that is to change, so nothing else is wired. */
export function insertForFix(
  cells: readonly Cell[],
  place: PipelinePlace,
  faultyId: string,
  { insert, params, sets = {} }: Extract<Fix, { kind: "stage" }>,
): Cell[] {
  const specs = stagesOf(cells, place.name);
  const id = freeStageId(requireStage(insert), specs);
  const after = specs.flatMap((spec) =>
    spec.id === faultyId ? [{ id, stage: insert, params }, withParams(spec, sets)] : [spec],
  );
  const settled = Object.keys(sets).reduce(
    (list, name) => unswept(list, place, gridKey(faultyId, name)),
    cells,
  );
  return withStages(settled, place.name, after);
}

/** Where the old class is a known one, the params that only it has go with it. */
export function replaceStageClass(
  cells: readonly Cell[],
  { name }: PipelinePlace,
  stageId: string,
  stage: string,
): Cell[] {
  function replaced(spec: StageSpec): StageSpec {
    const own = Object.keys(findStage(spec.stage)?.params ?? {}).filter(
      (key) => !requireStage(stage).params[key],
    );
    return own.reduce((changed, key) => withParam(changed, key, undefined), { ...spec, stage });
  }
  return withStages(
    cells,
    name,
    stagesOf(cells, name).map((spec) => (spec.id === stageId ? replaced(spec) : spec)),
  );
}

export function removeStage(
  cells: readonly Cell[],
  { name, schema }: PipelinePlace,
  stageId: string,
): Cell[] {
  const specs = stagesOf(cells, name);
  const index = specs.findIndex(({ id }) => id === stageId);
  if (index < 0) return [...cells];
  const after = followLinks(specs.toSpliced(index, 1), index, linksOf(specs[index]), [], schema);
  return withStages(cells, name, rewire(after, schema));
}

export function moveStage(
  cells: readonly Cell[],
  { name, schema }: PipelinePlace,
  from: number,
  to: number,
): Cell[] {
  const specs = stagesOf(cells, name);
  return withStages(cells, name, rewire(moveItem(specs, from, to), schema, specs));
}

/** Between one column and several, for a stage that takes either. */
export function switchForm(cells: readonly Cell[], place: PipelinePlace, stageId: string): Cell[] {
  const specs = stagesOf(cells, place.name);
  const index = specs.findIndex(({ id }) => id === stageId);
  if (index < 0) return [...cells];
  const settled = paramsOf(specs[index])
    .filter(([, param]) => param.form)
    .reduce((list, [name]) => unswept(list, place, gridKey(stageId, name)), cells);
  return withStages(settled, place.name, changeStage(specs, index, inOtherForm(specs[index]), place.schema));
}

function setParam(
  cells: readonly Cell[],
  place: PipelinePlace,
  stageId: string,
  name: string,
  value: unknown,
): Cell[] {
  const { schema } = place;
  const specs = stagesOf(cells, place.name);
  const index = specs.findIndex(({ id }) => id === stageId);
  if (index < 0) return [...cells];
  const { kind, replaces, optional } = findStage(specs[index].stage)?.params[name] ?? {};
  const displaces = replaces !== undefined && optional && value !== undefined;
  const edited = displaces ? withParam(specs[index], replaces, undefined) : specs[index];
  const after = changeStage(
    specs,
    index,
    withColumns(edited, name, value, namesTaken(specs, schema)),
    schema,
  );
  if (name === "labelCol")
    return withStages(cells, place.name, relabel(after, paramValue(edited, name), value, schema));
  return withStages(cells, place.name, kind === "output" ? rewire(after, schema) : after);
}

function sweep(cells: readonly Cell[], { name, fit }: PipelinePlace, key: string, values: unknown[]): Cell[] {
  const withValues = (cell: Cell): Cell =>
    withValueAt(
      {
        ...cell,
        search: isRecord(cell.search) ? without(cell.search, "choose") : newSearch(stagesOf(cells, name)),
      },
      ["search", "grid", key],
      values,
    );
  if (fit !== undefined) return changeCell(cells, fit, withValues);
  const fitName = freeName(
    "model",
    cells.map((cell) => cell.name),
  );
  return insertCell(
    cells,
    withValues({ name: fitName, type: "fit", pipeline: name, input: likelyTrainingRows(cells) }),
    name,
  );
}

/** Another classifier has other params, so those of the old one leave every grid. */
function withoutInnerSweeps(cells: readonly Cell[], pipeline: string, stageId: string): readonly Cell[] {
  let edited = cells;
  for (const fit of fitsUsing(cells, pipeline)) {
    for (const key of Object.keys(fit.search?.grid ?? {})) {
      if (key.startsWith(gridKey(stageId, innerName(""))))
        edited = setField(edited, fit.name, ["search", "grid", key], undefined);
    }
  }
  return edited;
}

/** One value is written on the stage. Several go into the grid of the fit cell, which is added if there is none. */
export function setParamValues(
  before: readonly Cell[],
  place: PipelinePlace,
  stageId: string,
  name: string,
  values: unknown[],
): Cell[] {
  const cells = name === INNER ? withoutInnerSweeps(before, place.name, stageId) : before;
  const key = gridKey(stageId, name);
  if (values.length > 1) return sweep(cells, place, key, values);
  return setParam(unswept(cells, place, key), place, stageId, name, values[0]);
}
