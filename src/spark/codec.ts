// How one stage's model is laid out in Spark's folder.
import type { Fields } from "../formats/parquet/write-records.ts";
import type { Values } from "../pipeline/params.ts";
import type { FittedStage, StageDefinition } from "../pipeline/stage.ts";
import type { SlotNames } from "../stages/slot-names.ts";
import type { Classes, Segment } from "../table/schema.ts";
import { slotAt } from "../table/slots.ts";
import type { Flow } from "./flow.ts";
import type { Folder, FolderContent } from "./folder-files.ts";
import type { SavedFolder } from "./saved-folder.ts";

/** What is known of the training rows, beyond what Spark saves. */
export interface Known {
  classes?: Classes;
  labelMean?: number;
  /** By the column that Spark's ALS reads: the ids that were numbered for it. */
  numberedIds?: Map<string, string[]>;
}

export interface Reading extends Known {
  folder: SavedFolder;
  /** Kindling's, whose column names may differ from the folder's. */
  params: Values;
  /** Has passed the stages before this one. */
  flow: Flow;
  /** For a stage that holds others. */
  modelOf(definition: StageDefinition, reading: Reading): Promise<unknown>;
}

export interface Writing {
  uid: string;
  /** For a stage that holds others. */
  folderOf(stage: FittedStage, uid: string): Folder;
}

export interface Written extends FolderContent {
  /** In place of the stage's own. Undefined leaves one out. */
  params?: Values;
  /** Params that only Spark's class has, as they are to be spelled. */
  moreParams?: Values;
}

export interface Codec<Model = unknown> {
  /** Where Spark's fitted class is not named after the stage. The first is written. */
  classNames?: string[];
  /** Params that only Spark's class has, and that hold what was learned. */
  learnedParams?: string[];
  /** Params that the folder has elsewhere than among its params. */
  readParams?(folder: SavedFolder): Values | Promise<Values>;
  read(reading: Reading): Promise<Model>;
  write(model: Model, params: Values, writing: Writing): Written;
}

/** The usual layout: one row in `data`. */
export function oneRow(fields: Fields, row: Record<string, unknown>): Written {
  return { tables: { data: { fields, rows: [row] } } };
}

/** What the slots of the vector that the stage reads stand for. */
export function segmentsRead({ params, flow }: Reading, size: number): Segment[] {
  return flow.segments(String(params.featuresCol ?? params.inputCol), size);
}

export function namesRead(reading: Reading, size: number, slots: Iterable<number>): SlotNames {
  const segments = segmentsRead(reading, size);
  return Object.fromEntries(Array.from(slots, (slot) => [slot, slotAt(segments, slot).name]));
}

/** Spark's model may lack classes that had no rows: naive Bayes any of them, and others the last. */
function keptClasses({ counts }: Classes, count: number): number[] {
  const present = [...counts.keys()].filter((number) => counts[number] > 0);
  return present.length === count ? present : [...counts.keys()].slice(0, count);
}

export function classesRead({ classes, params, flow }: Reading, count: number): Classes {
  if (classes && classes.names.length >= count) {
    const kept = keptClasses(classes, count);
    const pick = <T>(list: T[]): T[] => kept.map((number) => list[number]);
    return {
      ...classes,
      values: pick(classes.values),
      names: pick(classes.names),
      counts: pick(classes.counts),
    };
  }
  const categories = flow.field(params.labelCol)?.categories;
  const values = Array.from({ length: count }, (_, number) => number);
  const names = values.map((number) => categories?.[number] ?? String(number));
  return { values, names, counts: values.map(() => 0), isBoolean: false };
}

export function meanRead({ labelMean = Number.NaN }: Reading): { meanLabel: number } {
  return { meanLabel: labelMean };
}
