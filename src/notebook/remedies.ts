// Edits that answer a check. Each reaches past the cell that spoke, to the fit or the split behind it.
import { isRecord } from "../base/collections.ts";
import type { Fix } from "../base/problem.ts";
import { freeName } from "../base/words.ts";
import type { Cell } from "../cells/cell-type.ts";
import type { ExplainCell } from "../cells/explain.ts";
import { DEFAULT_SEED } from "../cells/split.ts";
import type { StageSpec } from "../pipeline/stage.ts";
import { findStage } from "../stages/registry.ts";
import { changeCell, insertCell, setField } from "./edits.ts";
import { columnsReadBy, linksOf, namesIn, worksByColumn } from "./lineage.ts";
import { parseLink } from "./links.ts";
import { pipelinesOf, stagesOf, withStages } from "./pipeline-edits.ts";
import { insertSplit, newPredict } from "./placing.ts";
import { withColumns, withParams } from "./stage-columns.ts";

type FixOf<Kind extends Fix["kind"]> = Extract<Fix, { kind: Kind }>;

const USUAL_WEIGHTS = [0.8, 0.2];

function cellAt(cells: readonly Cell[], link: unknown): Cell | undefined {
  return cells.find(({ name }) => name === parseLink(String(link)).cell);
}

function freeCellName(cells: readonly Cell[], wanted: string): string {
  return freeName(
    wanted,
    cells.map(({ name }) => name),
  );
}

/** Without the columns, all that is made of them alone, and the stages that are left with nothing to do. */
export function withoutColumns(specs: readonly StageSpec[], columns: readonly string[]): StageSpec[] {
  const gone = new Set(columns);
  return specs.flatMap((spec) => {
    const links = linksOf(spec);
    const lost = links.filter(({ inputs }) => inputs.length > 0 && inputs.every((name) => gone.has(name)));
    const inputCols = namesIn(spec, "inputCols");
    // The label's own indexer stays, even where the label was also a feature.
    const isLabel = (name: string): boolean => specs.some((other) => other.params?.labelCol === name);
    if (lost.some(({ output }) => isLabel(output)) && !(worksByColumn(spec) && inputCols.length > 1))
      return spec;
    for (const { output } of lost) gone.add(output);
    if (lost.length > 0 && lost.length === links.length) return [];
    if (!columnsReadBy(spec).some((name) => gone.has(name)) || inputCols.length === 0) return spec;
    return withColumns(
      spec,
      "inputCols",
      inputCols.filter((name) => !gone.has(name)),
      [],
    );
  });
}

export function changePipelines(
  cells: readonly Cell[],
  fit: Cell | undefined,
  change: (specs: StageSpec[]) => StageSpec[],
): Cell[] {
  return pipelinesOf(fit).reduce(
    (edited, name) => withStages(edited, name, change(stagesOf(edited, name))),
    [...cells],
  );
}

/** The split that made a fit's rows, however many table cells lie between. */
export function splitBehind(cells: readonly Cell[], fit: Cell | undefined): Cell | undefined {
  const seen = new Set<Cell>();
  let cell = cellAt(cells, fit?.input);
  for (; cell?.type === "table" && !seen.has(cell); cell = cellAt(cells, cell.input)) seen.add(cell);
  return cell?.type === "split" ? cell : undefined;
}

/** In a new table cell just ahead of the reader, so that no other cell's rows change. */
export function addStep(
  cells: readonly Cell[],
  fit: Cell | undefined,
  { step, isBeforeSplit, sets }: FixOf<"step">,
): Cell[] {
  const reader = (isBeforeSplit && splitBehind(cells, fit)) || fit;
  if (!reader) return [...cells];
  const name = freeCellName(cells, isBeforeSplit ? "unrepeated" : "balanced");
  const table = { name, type: "table", input: reader.input, steps: [step] };
  const edited = setField(cells, reader.name, ["input"], name).toSpliced(cells.indexOf(reader), 0, table);
  if (!isRecord(sets)) return edited;
  const takesAll = (spec: StageSpec): boolean =>
    Object.keys(sets).every((param) => findStage(spec.stage)?.params[param]);
  return changePipelines(edited, fit, (specs) =>
    specs.map((spec) => (takesAll(spec) ? withParams(spec, sets) : spec)),
  );
}

/** Points the predict cell at the test part of the fit's split, which is made if there is none. */
export function holdOut(cells: readonly Cell[], fit: Cell | undefined, predict: Cell | undefined): Cell[] {
  if (!fit || !predict) return [...cells];
  const existing = splitBehind(cells, fit);
  const name = existing?.name ?? freeCellName(cells, "parts");
  const split = existing
    ? cells
    : insertSplit(cells, {
        name,
        type: "split",
        input: fit.input,
        weights: USUAL_WEIGHTS,
        seed: DEFAULT_SEED,
      });
  const learnsFromTest = fit.input === `${name}.test`;
  return changeCell(split, predict.name, (cell) => ({
    ...cell,
    input: `${name}.${learnsFromTest ? "train" : "test"}`,
  }));
}

/** Explains the model of a predict cell on its rows, or else the last model on those that were held out from it. */
export function newExplain(cells: readonly Cell[], predict: Cell = newPredict(cells)): Cell & ExplainCell {
  const fit = cells.find(({ name, type }) => name === predict.model && type === "fit");
  return {
    name: "why",
    type: "explain",
    model: String(predict.model),
    input: String(predict.input),
    ...(fit && { trainedOn: String(fit.input) }),
  };
}

export function addLook(
  cells: readonly Cell[],
  after: string,
  predict: Cell | undefined,
  { type, fields }: FixOf<"look">,
): Cell[] {
  if (!predict) return [...cells];
  const draft =
    type === "explain" ? newExplain(cells, predict) : { name: "look", type: "chart", input: predict.input };
  return insertCell(cells, { ...fields, ...draft, name: freeCellName(cells, draft.name) }, after);
}
