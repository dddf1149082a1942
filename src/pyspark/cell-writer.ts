// What a cell type needs in order to be written as PySpark.
import type { Pace } from "../base/pace.ts";
import type { Fault } from "../base/problem.ts";
import type { Cell, Shapes, Kind } from "../cells/cell-type.ts";
import type { Model } from "../cells/model-file.ts";
import type { DataFile } from "../formats/source.ts";
import type { Stage } from "../pipeline/stage.ts";
import type { Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { LabelCoding } from "./labels.ts";
import type { Program } from "./program.ts";
import type { RepeatedStep } from "./steps.ts";

/** A table in a script. */
export interface WrittenTable {
  variable: string;
  schema: Schema;
  /** The rows as Kindling has them, or else those of the nearest table before it. */
  sample?: Table;
  /** The steps since the file that can be repeated on rows to score. */
  steps: RepeatedStep[];
  /** The stages of the model that last scored its rows. */
  scoredBy?: readonly Stage[];
}

/** A fitted model in a script. Its variable holds a PipelineModel. */
export interface WrittenModel {
  variable: string;
  stages: readonly Stage[];
  steps: RepeatedStep[];
  /** Set where Spark was given other class numbers than the rows have. */
  coding?: LabelCoding;
  /** Columns that only the script's own repairs add. */
  extraColumns: string[];
  /** The rows that it was fitted to. A model from a file has none. */
  training?: Pick<WrittenTable, "variable" | "schema">;
}

/** A path that the script takes as an argument. `companion` is a file, or the files of a folder, that go with it. */
export type PathWanted =
  | { kind: "own" }
  | { kind: "cluster"; path: string }
  | { kind: "companion"; ending: string; why: string; make(): Promise<Blob | Map<string, Uint8Array>> };

export interface Writing {
  program: Program;
  pace: Pace;
  /** The shapes of the cell's inputs, by field. */
  shapes: Record<string, Shapes[Kind] | undefined>;
  /** The cell's own file, and what Kindling made of the cell, where it has been run. */
  file?: DataFile;
  ownTable?: Table;
  ownModel?: Model;
  /** What a field of the cell names. */
  table(field: string): WrittenTable;
  model(field: string): WrittenModel;
  /** The variables of a pipeline's stages, by the JSON of their definitions, so that each is defined once. */
  stageVariables: Map<string, string>;
  /** For a pipeline cell: the first fit that uses it, and the columns of that one's rows. */
  firstFit?: { cell: Cell; schema: Schema; sample?: Table };
  /** Gives the code that stands for the path. */
  path(wanted: PathWanted): string;
  /** The code for where a result of this name is saved, and for whether any is. */
  output(name: string): { isWanted: string; path: string };
  /** Something that the person should know of this cell's code. */
  note(text: string): void;
}

export interface Written {
  statements: string[];
  /** By part. */
  tables?: Record<string, Pick<WrittenTable, "variable"> & Partial<WrittenTable>>;
  model?: WrittenModel;
}

export interface CellWriter<C = Cell> {
  /** Why Spark cannot run this cell. Asked before anything is written or started. Unknown shapes are absent. */
  refuses?(cell: C, shapes: Writing["shapes"]): Fault | undefined;
  write(cell: Cell & C, writing: Writing): Written | Promise<Written>;
}

export function defineWriter<C>(writer: CellWriter<C>): CellWriter {
  return writer as unknown as CellWriter;
}
