import type { z } from "zod";
import type { Fault } from "../base/problem.ts";
import type { DataFile } from "../formats/source.ts";
import type { Workplace } from "../pipeline/pipeline.ts";
import type { Stage, StageSpec } from "../pipeline/stage.ts";
import type { Step } from "../query/steps.ts";
import type { Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { Leaderboard } from "../tuning/leaderboard.ts";
import type { Model } from "./model-file.ts";

/** What cells hand to one another. */
export interface Goods {
  table: Table;
  pipeline: readonly StageSpec[];
  model: Model;
}

/** What is known of each of those before anything runs. */
export interface Shapes {
  table: Schema;
  pipeline: readonly StageSpec[];
  model: { stages: readonly Stage[]; steps: Step[] };
}

export type Kind = keyof Goods;
type Kinds = Record<string, Kind>;
type GoodsOf<K extends Kinds> = { [Name in keyof K]: Goods[K[Name]] };
/** A shape is absent while a file has not been read, or a cell before has a fault. */
type ShapesOf<K extends Kinds> = { [Name in keyof K]?: Shapes[K[Name]] };

/** The output that goes by the cell's bare name. Any other is `NAME.part`. */
export const MAIN = "main";

export interface Progress {
  /** From 0 to 1. */
  share: number;
  leaderboard?: Leaderboard;
}

/** What a costly cell has from its earlier runs. */
export interface Before {
  /** Of its last result. */
  details?: unknown;
  ms?: number;
  isCurrent: boolean;
  /** Of a later search that was stopped. */
  stopped?: Leaderboard;
}

export interface RunContext extends Workplace {
  file: DataFile | undefined;
  /** The table steps that lie between the cell's `input` and its file. */
  stepsBefore: Step[];
  /** The cell's main output from before a change to its `cheapFields`. */
  earlier?: Goods[Kind];
  /** Stands for the content of the cell's `input`. */
  inputKey: unknown;
  before?: Before;
  onProgress(progress: Progress): void;
}

export interface Produced<Outputs, Details> {
  outputs: Outputs;
  /** The cell's entry in `kindling run --json`. Public: keys may be added, but never changed. */
  summary: Record<string, unknown>;
  notes?: string[];
  /** Notes that come with advice, and may have a button. */
  warnings?: Fault[];
  /** The table steps that would do the cell's work on rows to score. */
  steps?: Step[];
  /** How people see and save the main table, where that is not as the next cell gets it. */
  shown?: () => Table;
  /** Figures for the page, which the command does not pay for. */
  details?: () => Promise<Details>;
  /** More keys for the summary, in the command alone. They are never stored, so they may show single rows. */
  report?: () => Record<string, unknown>;
}

/** Any cell, before its own type has checked it. */
export interface Cell {
  name: string;
  type: string;
  [field: string]: unknown;
}

export interface CellType<
  C = Cell,
  Links extends Kinds = Kinds,
  Outputs extends Kinds = Kinds,
  Details = unknown,
> {
  type: string;
  /** The cell's own fields. They check structure only, so that a half-made cell keeps its form. */
  fields: z.ZodType<C>;
  /** The fields that name another cell's output, and what each needs. */
  links: Links;
  /** Links deeper in the cell, by dotted path. The cell's structure may not have been checked. */
  moreLinks?(cell: Cell): [path: string, kind: Kind][];
  outputs: Outputs;
  /** What the file in the cell's `file` field holds. */
  reads?: "rows" | "model";
  /** The structure of its details, which come back from storage and from strangers. */
  details?: z.ZodType<Details>;
  /** Its details without anything that shows single rows. */
  withoutRows?(details: Details): Details;
  /** Costly cells wait to be asked. All others run again by themselves. */
  isCostly?: boolean;
  /** Fields of a costly cell that only adjust its result. After a change to these alone, it runs by itself with `earlier`. */
  cheapFields?: string[];
  /** Fields that only Spark reads. A change to them leaves Kindling's own results current. */
  sparkFields?: string[];
  /** Finds mistakes without touching a row, and says what will come out. */
  check(cell: C, inputs: ShapesOf<Links>): ShapesOf<Outputs>;
  run(cell: C, inputs: GoodsOf<Links>, context: RunContext): Promise<Produced<GoodsOf<Outputs>, Details>>;
}

/** For `moreLinks`: a field that lists cells. */
export function listedLinks(path: string, list: unknown, kind: Kind): [path: string, kind: Kind][] {
  return Array.isArray(list) ? list.map((_, place) => [`${path}.${place}`, kind]) : [];
}

/** Infers the types inside one definition, and hides them from the registry. */
export function defineCell<C, const Links extends Kinds, const Outputs extends Kinds, Details = undefined>(
  definition: CellType<C, Links, Outputs, Details>,
): CellType {
  return definition as unknown as CellType;
}
