// What a cell type needs in order to run on Spark.
import type { Pace } from "../base/pace.ts";
import type { Cell, Produced, Progress, Shapes, Kind } from "../cells/cell-type.ts";
import type { Model } from "../cells/model-file.ts";
import type { DataFile } from "../formats/source.ts";
import type { Stage, StageSpec } from "../pipeline/stage.ts";
import type { WrittenModel } from "../pyspark/cell-writer.ts";
import type { Program } from "../pyspark/program.ts";
import type { Step } from "../query/steps.ts";
import type { Classes, Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { Session } from "./session.ts";

/** A table on the cluster. Its variable holds a cached DataFrame, whose columns go by `Program.columnName`. */
export interface Frame {
  variable: string;
  schema: Schema;
  rowCount: number;
  /** The steps since the file that can be repeated on rows to score. */
  steps: Step[];
  /** Of a predict cell: the stages that scored it. */
  scoredBy?: readonly Stage[];
}

/** A PipelineModel on the cluster. */
export interface Fitted extends WrittenModel {
  steps: Step[];
  /** Of the training rows. */
  classes?: Classes;
  labelMean?: number;
  /** As Kindling holds it. Absent where it was too large to bring back. */
  model?: Model;
}

export type Held = Frame | Fitted | readonly StageSpec[];

export interface Running {
  session: Session;
  program: Program;
  pace: Pace;
  /** The inputs by field, and their shapes. */
  inputs: Record<string, Held>;
  shapes: Record<string, Shapes[Kind]>;
  frame(field: string): Frame;
  fitted(field: string): Fitted;
  /** The cell's own file, and what Kindling makes of it. */
  file?: DataFile;
  readOwn(): Promise<Table | Model>;
  wantsDetails: boolean;
  /** How many fits of a search run at once. */
  parallelism: number;
  onProgress(progress: Progress): void;
}

/** As a cell gives it in Kindling, but for its outputs. */
export type Ran = Omit<Produced<Record<string, Held>, unknown>, "steps" | "shown">;

export type CellRunner<C = unknown> = (cell: Cell & C, running: Running) => Promise<Ran>;
