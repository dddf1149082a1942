import type { Pace } from "../base/pace.ts";
import type { Fault } from "../base/problem.ts";
import type { Field, Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import type { ClassLabels } from "./classes.ts";
import type { Params, Values, ValuesOf } from "./params.ts";

export interface DrawnNode {
  id: number;
  /** Of the training rows that reached it. */
  weight: number;
  /** An amount, or the number of a class. */
  prediction: number;
  /** By class. */
  shares: number[];
  leafCount: number;
  /** As in "age" and "≤ 40". A leaf has none. */
  test?: { subject: string; holds: string };
  /** Both are left out on the last level that is drawn. */
  yes?: DrawnNode;
  no?: DrawnNode;
}

export interface TreeStep {
  /** Where the answer leads. */
  node: number;
  answer: string;
}

export interface TreeDrawing {
  top: DrawnNode;
  /** From the root to `top`. */
  path: TreeStep[];
}

interface TreeView extends TreeDrawing {
  kind: "tree";
  title: string;
  caption: string;
  treeCount: number;
  text: string;
  /** Empty where the leaves hold amounts. */
  classNames: string[];
  isWeighted: boolean;
}

/** Which of a model's trees is shown, and from which of its nodes down. Both count from 0. */
export interface TreePlace {
  page: number;
  node: number;
}

/** Numbers are shown to four digits. */
export interface FigureTable {
  kind: "table";
  title: string;
  columns: string[];
  rows: (string | number)[][];
  /** It takes the panel's whole width. */
  isWide?: true;
  /** Stands below it. */
  remark?: string;
}

interface Point {
  x: number;
  y: number;
}

export interface PointsPlot {
  kind: "points";
  title: string;
  subtitle?: string;
  x: string;
  y: string;
  /** A few thousand at the most. `group` is a place in `groups`, which are told apart by colour. */
  points: (Point & { group?: number })[];
  groups?: string[];
  /** Drawn over the points. */
  line?: Point[];
  /** Drawn as rings, each around a name of a letter or two. */
  landmarks?: (Point & { name: string })[];
}

/** What a fitted stage has to show, as data for a few general views. */
export type View =
  | { kind: "note"; text: string }
  | { kind: "curve"; title: string; x: string; y: string; points: Point[] }
  | FigureTable
  | PointsPlot
  | { kind: "bars"; title: string; measure: string; bars: { name: string; value: number }[] }
  | TreeView
  /** One set of views at a time, such as those of one class. */
  | { kind: "choice"; title: string; options: { name: string; views: View[] }[] };

export type Purpose = "fitting" | "predicting";

/** Fitting that is heavy enough for the pool. `Data` and `Model` cross threads, so both are plain data. */
export interface Training<V, Model, Data> {
  /** The params that `prepare` reads. Candidates that agree on these share its result. */
  preparedFrom: readonly string[];
  /** Runs beside the table, and keeps only what a worker needs. */
  prepare(params: V, table: Table, pace: Pace): Promise<Data>;
  /** A classifier's data for the same rows in other classes. With it, OneVsRest prepares them only once. */
  relabel?(data: Data, labels: ClassLabels): Data;
  train(data: Data, params: V, onProgress: (share: number) => void, part: number): Model;
  /** Set where a fit falls into parts that workers can train side by side. Otherwise `part` is 0. */
  parts?: { count(data: Data): number; join(parts: Model[]): Model };
  /** In any unit. Orders the jobs, and tells the time left. */
  cost(params: V): number;
  /** Adds what only people need, such as the words behind hashed slots. A search skips it in its folds. */
  annotate?(model: Model, params: V, table: Table, pace: Pace): Promise<Model>;
  /** Set where a run holds every shorter run as its beginning. A search then makes only the longest. */
  rounds?: {
    param: string;
    first(model: Model, rounds: number): Model;
    /** What `transform` gives for each number of rounds (ascending), in one pass. */
    transformEach(model: Model, rounds: number[], params: V, table: Table, pace: Pace): Promise<Table[]>;
  };
}

/** How near a stage's numbers are to Spark's, on one partition and with the same seed. */
export interface Likeness {
  /** "exact" is to 1e-9. "close" follows the same steps, with rounding that adds up. */
  level: "exact" | "close";
  /** Where it differs, in a sentence or two. */
  note?: string;
}

/** One stage, declared once. Forms, checks, the search and the model's panel all come from this. */
export interface StageDefinition<P extends Params = Params, V = Values, Model = unknown, Data = unknown> {
  /** Spark's class name. */
  name: string;
  title: string;
  help: string;
  family:
    | "Features"
    | "Categories"
    | "Scaling"
    | "Text"
    | "Selection"
    | "Classification"
    | "Regression"
    | "Clustering"
    | "Recommendation";
  followsSpark: Likeness;
  /** The id that a new card starts from. */
  id: string;
  params: P;
  /** The columns that the stage adds. Those that its params name are known to exist, with fitting types. */
  adds(params: V, input: Schema, purpose: Purpose): Field[];
  /** What will probably go wrong, going by the schema. Shown on the card, and stops nothing. */
  warns?(params: V, input: Schema): Fault | undefined;
  /** Light fitting, beside the table. A stage has this, or `training`, or learns nothing. */
  fit?(params: V, table: Table, pace: Pace): Promise<Model>;
  training?: Training<V, Model, Data>;
  transform(model: Model, params: V, table: Table, pace: Pace): Promise<Table>;
  /** Whether a value from a model file is safe to use as this stage's model. Every stage that learns has this. */
  isModel?(value: unknown, params: V): boolean;
  /** Warnings on a fit that ended, such as that it did not converge. */
  doubts?(model: Model, params: V): Fault[];
  show?(model: Model, params: V, place: TreePlace): View[];
  /** What it learned, for `kindling run --json`. Public: keys may be added, but never changed. */
  report?(model: Model, params: V): Record<string, unknown>;
  /** More kinds of residual than label minus prediction, by column name, for rows that have both. */
  residuals?(params: V, scored: Table): Record<string, Float64Array>;
}

/** Infers the types inside one definition, and hides them from the registry. */
export function defineStage<P extends Params, Model = null, Data = never>(
  definition: StageDefinition<P, ValuesOf<P>, Model, Data>,
): StageDefinition {
  return definition as StageDefinition<P, unknown, Model, Data>;
}

/** A stage as a notebook has it. */
export interface StageSpec {
  id: string;
  stage: string;
  params?: Values;
}

/** A stage whose params are checked and complete. */
export interface Stage {
  id: string;
  definition: StageDefinition;
  params: Values;
}

export interface FittedStage extends Stage {
  model: unknown;
}
