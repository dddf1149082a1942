// What the stages that choose slots by a score have in common.
import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem, type Fault } from "../../base/problem.ts";
import { formatCount, plural, quote } from "../../base/words.ts";
import { featuresCol } from "../../pipeline/shared-params.ts";
import type { View } from "../../pipeline/stage.ts";
import type { VectorColumn } from "../../table/column.ts";
import { isTexts, requireField, type Field } from "../../table/schema.ts";
import { vectorColumnOf, withColumn, type Table } from "../../table/table.ts";
import { areSlotsOf } from "../linear/coefficients.ts";
import { isSlotNames, nameSlots, slotName, type SlotNames } from "../slot-names.ts";
import { requireWidth } from "../width.ts";
import { requireNoneMissing } from "./invalid-values.ts";
import { scaledCol } from "./map-vectors.ts";
import { pickedField, pickSlots } from "./picked-slots.ts";
import { MOST_ROWS, tableViews } from "./views.ts";

/** Finding the words behind more hashed slots than this costs more than it tells. */
const MOST_NAMED = 5000;

export const selectorParams = {
  featuresCol: { ...featuresCol, help: "The vector column to choose slots from.", common: true },
  outputCol: { ...scaledCol, starter: "selected" },
};

export interface Selection {
  /** Null for a model from Spark, which saves only the slots that it keeps. */
  size: number | null;
  /** Ascending. */
  kept: Int32Array;
  names: SlotNames;
  /** The best slots, kept or not, each with its figures in the order of `measures`. */
  ranked: { slot: number; figures: (number | string)[] }[];
  measures: string[];
}

interface Columns {
  featuresCol: string;
  outputCol: string;
}

interface Choice {
  /** Slots, the best first. It may end early. */
  order: readonly number[];
  kept: readonly number[];
  measures: string[];
  figuresOf(slot: number): (number | string)[];
}

export async function selectionOf(
  { order, kept, measures, figuresOf }: Choice,
  table: Table,
  name: string,
  pace: Pace,
): Promise<Selection> {
  const shown = order.slice(0, MOST_ROWS);
  return {
    size: vectorColumnOf(table, name).size,
    kept: Int32Array.from(kept).toSorted(),
    names: await nameSlots([...new Set([...shown, ...kept.slice(0, MOST_NAMED)])], table, name, pace),
    ranked: shown.map((slot) => ({ slot, figures: figuresOf(slot) })),
    measures,
  };
}

function sourceColumn({ size, kept }: Selection, table: Table, name: string): VectorColumn {
  if (size !== null) return requireWidth(table, name, size);
  const column = vectorColumnOf(table, name);
  const last = kept.at(-1) ?? -1;
  if (last < column.size) return column;
  throw new Problem(
    `The vectors in ${quote(name)} hold ${plural(column.size, "value")}, but the model keeps slot ${last}.`,
    "Give it rows with the same columns as its training rows.",
  );
}

/** All of a selector's definition but its words, its params and `fit`. */
export const selecting = {
  adds: ({ outputCol }: Columns): Field[] => [{ name: outputCol, type: "vector" }],

  async transform(selection: Selection, columns: Columns, table: Table, pace: Pace): Promise<Table> {
    requireNoneMissing(table, columns.featuresCol);
    const { kept, names } = selection;
    const column = sourceColumn(selection, table, columns.featuresCol);
    const field = pickedField(
      requireField(table.schema, columns.featuresCol),
      columns.outputCol,
      [...kept],
      names,
    );
    return withColumn(table, field, await pickSlots(column, table.rowCount, [...kept], pace));
  },

  isModel(value: unknown): boolean {
    const isFigure = (each: unknown): boolean => typeof each === "number" || typeof each === "string";
    const isRanked = (each: unknown): boolean =>
      isRecord(each) &&
      Number.isInteger(each.slot) &&
      Array.isArray(each.figures) &&
      each.figures.every(isFigure);
    return (
      isRecord(value) &&
      areSlotsOf(value.kept, value.size === null ? Number.MAX_SAFE_INTEGER : value.size) &&
      isSlotNames(value.names) &&
      isTexts(value.measures) &&
      Array.isArray(value.ranked) &&
      value.ranked.every(isRanked)
    );
  },

  doubts: ({ kept }: Selection): Fault[] =>
    kept.length > 0
      ? []
      : [
          {
            message: "The selector kept no slot, so nothing is left to learn from.",
            advice: "Loosen its threshold.",
          },
        ],

  show({ size, kept, names, ranked, measures }: Selection): View[] {
    if (size === null) {
      const title = `It keeps ${plural(kept.length, "slot")}`;
      return tableViews(title, ["Number", "Slot"], kept.length, (at) => [
        kept[at],
        slotName(names, kept[at]),
      ]);
    }
    const rows = ranked.map(({ slot, figures }) => [
      slotName(names, slot),
      kept.includes(slot) ? "kept" : "left out",
      ...figures,
    ]);
    const remark = ranked.length < size ? `These are the best ${formatCount(ranked.length)}.` : "";
    return [
      { kind: "note", text: `It keeps ${formatCount(kept.length)} of ${plural(size, "slot")}.` },
      {
        kind: "table",
        title: "Slots, the best first",
        columns: ["Slot", "Verdict", ...measures],
        rows,
        isWide: true,
        remark,
      },
    ];
  },

  report: ({ kept }: Selection): Record<string, unknown> => ({ selectedFeatures: [...kept] }),
};
