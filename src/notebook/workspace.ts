import { spreadRows } from "../base/collections.ts";
import { Pace } from "../base/pace.ts";
import { attempt, Problem, Stopped, toFault, type Fault } from "../base/problem.ts";
import {
  MAIN,
  type Before,
  type Cell,
  type Goods,
  type Kind,
  type Progress,
  type Shapes,
} from "../cells/cell-type.ts";
import { rowsInMatrix, type MatrixPlace } from "../cells/evaluate-classes.ts";
import type { EvaluateCell } from "../cells/evaluate-fields.ts";
import { parseModel, serializeModel, type Model } from "../cells/model-file.ts";
import type { WriteJob } from "../formats/format.ts";
import { writerFor } from "../formats/write-table.ts";
import type { DataFile } from "../formats/source.ts";
import { fitStage, schemaAfterAll, transformAll } from "../pipeline/pipeline.ts";
import type { StageSpec, TreePlace, View } from "../pipeline/stage.ts";
import type { Trainers } from "../pipeline/trainers.ts";
import type { Step } from "../query/steps.ts";
import { resolveStage } from "../stages/registry.ts";
import { namesOfType, type Schema } from "../table/schema.ts";
import { selectColumns, takeRows, type Table } from "../table/table.ts";
import { Viewer } from "../viewing/viewer.ts";
import type { FitCell } from "../cells/fit.ts";
import { planOf } from "../cells/fit.ts";
import { estimateTime } from "../tuning/search-cost.ts";
import { requireCellType, type Input, type Port } from "./analysis.ts";

/** A preview must be quick, so its learners see at most this many rows, and it shows only those. */
export const PREVIEW_ROWS = 2000;

export interface RunRequest {
  cell: Cell;
  signature: string;
  inputs: Record<string, Input>;
  before?: Before;
  file?: DataFile;
  coreSignature?: string;
  /** The signature of a result that differs only by the cell's `cheapFields`. */
  earlier?: string;
  wantsDetails: boolean;
}

export interface PreviewRequest {
  stages: StageSpec[];
  signature: string;
  input: Port;
}

export interface MatrixRequest {
  cell: EvaluateCell;
  place: MatrixPlace;
  signature: string;
  input: Port;
}

export interface WriteRequest {
  /** Names the format, as in "csv". */
  ending: string;
  verbatim: boolean;
}

export interface TableInfo extends Port {
  rowCount: number;
  schema: Schema;
  /** Set where the table is on a cluster, and only this many of its first rows are here. */
  heldRows?: number;
}

export interface CellResult {
  signature: string;
  /** Absent where it is the same. */
  coreSignature?: string;
  /** Wall time. */
  ms: number;
  summary: Record<string, unknown>;
  notes: string[];
  warnings?: Fault[];
  /** By part, as people see them. Empty without `wantsDetails`. */
  tables: Record<string, TableInfo>;
  details?: unknown;
  /** A fit's model file, so that a reload or a reader need not fit again. As a Blob it costs the page nothing to hold. */
  model?: Blob;
}

export type Outcome<T> =
  { status: "done"; result: T } | { status: "failed"; fault: Fault } | { status: "stopped" };

interface Kept {
  outputs: Record<string, Goods[Kind]>;
  /** The table steps since the file. */
  steps?: Step[];
  /** The main table as people see it, made when first asked for. */
  shown?: Table | (() => Table);
}

export async function settle<T>(work: () => Promise<T>): Promise<Outcome<T>> {
  try {
    return { status: "done", result: await work() };
  } catch (error) {
    return error instanceof Stopped ? { status: "stopped" } : { status: "failed", fault: toFault(error) };
  }
}

export function shapeOf(goods: Goods[Kind]): Shapes[Kind] {
  return "schema" in goods ? goods.schema : goods;
}

/** Runs cells, and owns what they give: every table and model, by the signature of the cell that made it. */
export class Workspace {
  private readonly kept = new Map<string, Kept>();
  /** Weak, so that a table's sorted orders and summaries go when it does. */
  private readonly viewers = new WeakMap<Table, Viewer>();

  constructor(private readonly trainers: Trainers) {}

  run(
    request: RunRequest,
    signal: AbortSignal,
    onProgress: (progress: Progress) => void,
  ): Promise<Outcome<CellResult>> {
    const { cell, signature, coreSignature = signature, file, wantsDetails } = request;
    const started = performance.now();
    return settle(async () => {
      const type = requireCellType(cell);
      const inputs = this.inputsOf(request);
      type.check(cell, Object.fromEntries(inputs.map(([field, goods]) => [field, shapeOf(goods)])));

      const stepsBefore = this.kept.get(request.inputs.input?.signature)?.steps ?? [];
      const earlier = this.kept.get(request.earlier ?? "")?.outputs[MAIN];
      const context = {
        trainers: this.trainers,
        pace: new Pace(signal),
        file,
        stepsBefore,
        earlier,
        inputKey: [request.inputs.input?.signature, request.inputs.input?.part],
        before: request.before,
        onProgress,
      };
      const {
        outputs,
        shown,
        summary,
        notes = [],
        warnings = [],
        steps = [],
        details,
        report,
      } = await type.run(cell, Object.fromEntries(inputs), context);
      const figures = wantsDetails ? await details?.() : undefined;
      this.kept.set(signature, { outputs, shown, steps: [...stepsBefore, ...steps] });
      const parts = wantsDetails ? Object.keys(outputs).filter((part) => type.outputs[part] === "table") : [];
      const tables = Object.fromEntries(parts.map((part) => [part, this.describe({ signature, part })]));
      const ms = performance.now() - started;
      // A model too large to write is still good in memory.
      const model =
        wantsDetails && type.isCostly
          ? attempt(() => new Blob([this.modelFile(signature)])).value
          : undefined;
      if (wantsDetails && type.isCostly && !model)
        notes.push("This model is too large to be saved or shared.");
      const reported = wantsDetails ? summary : { ...summary, ...report?.() };
      const rare = {
        ...(coreSignature !== signature && { coreSignature }),
        ...(warnings.length > 0 && { warnings }),
      };
      return { signature, summary: reported, notes, tables, details: figures, ms, model, ...rare };
    });
  }

  /** How many milliseconds a fit cell is likely to take. */
  estimate(request: Pick<RunRequest, "cell" | "inputs">, signal: AbortSignal): Promise<Outcome<number>> {
    return settle(async () => {
      const table = this.table(request.inputs.input);
      const plan = planOf(
        request.cell as Cell & FitCell,
        Object.fromEntries(this.inputsOf(request)),
        table.schema,
      );
      return estimateTime(plan ?? [], table, { trainers: this.trainers, pace: new Pace(signal) });
    });
  }

  /** Undefined where the cell has not been run. */
  find({ signature, part }: Port): Goods[Kind] | undefined {
    return this.kept.get(signature)?.outputs[part];
  }

  table(port: Port): Table {
    return this.goods(port) as Table;
  }

  /** The rows after some stages, with the last stage's columns first. */
  preview(
    { stages: specs, signature, input }: PreviewRequest,
    signal: AbortSignal,
  ): Promise<Outcome<TableInfo>> {
    return settle(async () => {
      const workplace = { trainers: this.trainers, pace: new Pace(signal) };
      const stages = specs.map(resolveStage);
      let table = this.table(input);
      schemaAfterAll(stages, table.schema);
      let oldCount = 0;
      for (const stage of stages) {
        if (stage.definition.training) table = takeRows(table, spreadRows(table.rowCount, PREVIEW_ROWS));
        oldCount = table.schema.length;
        table = await transformAll([await fitStage(stage, table, workplace)], table, workplace.pace);
      }
      const names = namesOfType(table.schema);
      this.kept.set(signature, {
        outputs: { main: selectColumns(table, [...names.slice(oldCount), ...names.slice(0, oldCount)]) },
      });
      return this.describe({ signature, part: MAIN });
    });
  }

  /** The rows behind one cell of an evaluate cell's confusion matrix. */
  matrixRows({ cell, place, signature, input }: MatrixRequest): Promise<Outcome<TableInfo>> {
    return settle(async () => {
      const rows = rowsInMatrix(cell, this.table(input), place);
      this.kept.set(signature, { outputs: { main: takeRows(this.shownTable(input), rows) } });
      return this.describe({ signature, part: MAIN });
    });
  }

  modelFile(signature: string): string {
    return serializeModel(this.model(signature));
  }

  /** Takes back a model that was fitted earlier. */
  restoreModel(signature: string, modelFile: string, ms?: number): void {
    this.kept.set(signature, { outputs: { main: { ...parseModel(modelFile), ms } } });
  }

  /** Takes tables that were made elsewhere, by part. */
  keepTables(signature: string, outputs: Record<string, Table>): void {
    this.kept.set(signature, { outputs });
  }

  /** Has the same results, but what is run or forgotten in one does not touch the other. */
  copy(): Workspace {
    const copy = new Workspace(this.trainers);
    for (const [signature, kept] of this.kept) copy.kept.set(signature, kept);
    return copy;
  }

  model(signature: string): Model {
    return this.goods({ signature, part: MAIN }) as Model;
  }

  /** Lets go of results that nothing shows any more. */
  forget(signatures: string[]): void {
    for (const signature of signatures) this.kept.delete(signature);
  }

  viewer(port: Port): Viewer {
    const table = this.shownTable(port);
    const viewer = this.viewers.get(table) ?? new Viewer(table);
    this.viewers.set(table, viewer);
    return viewer;
  }

  modelViews(signature: string, stageId: string, place: TreePlace): View[] {
    const stage = this.model(signature).stages.find(({ id }) => id === stageId);
    return stage?.definition.show?.(stage.model, stage.params, place) ?? [];
  }

  /** Returns notes on what was changed or left out. */
  writeTable(port: Port, { ending, verbatim }: WriteRequest, write: WriteJob["write"]): Promise<string[]> {
    return writerFor(ending).write({ table: this.shownTable(port), verbatim, pace: new Pace(), write });
  }

  /** By field. A model comes with its training rows while those are at hand. */
  private inputsOf({ inputs }: Pick<RunRequest, "inputs">): [string, Goods[Kind]][] {
    return Object.entries(inputs).map(([field, { trainedOn, ...port }]) => {
      const training =
        trainedOn && (this.kept.get(trainedOn.signature)?.outputs[trainedOn.part] as Table | undefined);
      return [field, training ? { ...(this.goods(port) as Model), training } : this.goods(port)];
    });
  }

  private goods(port: Port): Goods[Kind] {
    const goods = this.find(port);
    if (!goods) throw new Problem("An input of this cell is no longer in memory.", "Press Run all.");
    return goods;
  }

  private shownTable(port: Port): Table {
    const kept = this.kept.get(port.signature);
    if (!kept?.shown || port.part !== MAIN) return this.table(port);
    if (typeof kept.shown === "function") kept.shown = kept.shown();
    return kept.shown;
  }

  private describe(port: Port): TableInfo {
    const { rowCount, schema } = this.shownTable(port);
    return { ...port, rowCount, schema };
  }
}
