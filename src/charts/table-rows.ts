// A table, as a chart reads it.
import { rowsWhere, spreadRows } from "../base/collections.ts";
import type { Pace } from "../base/pace.ts";
import { reduceGroups, REDUCERS } from "../stats/aggregates.ts";
import { countMissing } from "../stats/column-summary.ts";
import { groupSizes } from "../stats/group-sizes.ts";
import { groupRows, rowsByGroup, type Groups } from "../stats/groups.ts";
import { extentOf, quantile, type Extent } from "../stats/histogram.ts";
import { sortNumbers } from "../stats/sort-numbers.ts";
import { numberAt, numberColumn, type TextColumn } from "../table/column.ts";
import type { Schema } from "../table/schema.ts";
import { columnOf, numberColumnOf, takeRows, type Table } from "../table/table.ts";
import type { Axes, Boxed, ChartRows, Gaps, Leveled, Sources } from "./chart-rows.ts";
import type { Group, Point } from "./figures.ts";
import { mostOutliersInBox, WHISKER_REACH } from "./groups.ts";
import { CHANNELS, type Aggregate, type Channel, type Source } from "./request.ts";
import { largest, numberFinder, positionsOf, wordFinder, wordsIn, type Words } from "./table-levels.ts";

/** At most `most` of some ascending values, with both ends among them. */
function thinned(values: Float64Array, most: number): number[] {
  if (values.length <= most) return [...values];
  const kept = Array.from(spreadRows(values.length, most - 1), (place) => values[place]);
  return [...kept, values[values.length - 1]];
}

/** Tukey's box: a whisker ends at the furthest value within reach of the box. */
function boxOf(group: Group, sorted: Float64Array, mostOutliers: number): Boxed {
  const [q1, median, q3] = [0.25, 0.5, 0.75].map((share) => quantile(sorted, share));
  const reach = WHISKER_REACH * (q3 - q1);
  const isWithin = (value: number): boolean => value >= q1 - reach && value <= q3 + reach;
  const beyond = sorted.filter((value) => !isWithin(value));
  const whiskers: [number, number] = [sorted.find(isWithin) ?? q1, sorted.findLast(isWithin) ?? q3];
  const box = { q1, q3, whiskers, outliers: thinned(beyond, mostOutliers) };
  return { group: { ...group, value: median, box }, outlying: beyond.length };
}

export class TableRows implements ChartRows {
  readonly schema: Schema;
  readonly rowCount: number;
  private readonly knownWords = new Map<string, Words>();

  constructor(
    private readonly table: Table,
    private readonly pace: Pace,
  ) {
    this.schema = table.schema;
    this.rowCount = table.rowCount;
  }

  async gaps({ field }: Source): Promise<Gaps> {
    await this.pace.checkpoint();
    const missing = countMissing(columnOf(this.table, field.name), this.rowCount);
    if (field.type === "string") return { missing, nonFinite: 0 };
    return { missing, nonFinite: this.rowCount - this.finiteRows(field.name).length - missing };
  }

  async withoutGaps({ field }: Source): Promise<ChartRows> {
    return new TableRows(takeRows(this.table, this.finiteRows(field.name)), this.pace);
  }

  async fewValues(source: Source, most: number): Promise<number[] | null> {
    const values = positionsOf(this.table, source);
    const distinct = new Set<number>();
    for (let row = 0; row < values.length && distinct.size <= most; row++) {
      if (Number.isFinite(values[row])) distinct.add(values[row]);
    }
    return distinct.size > most ? null : [...distinct].toSorted((left, right) => left - right);
  }

  async extent(source: Source): Promise<Extent & { isWhole: boolean }> {
    const values = positionsOf(this.table, source);
    const isWhole = values.every((value) => Number.isInteger(value) || !Number.isFinite(value));
    return { ...extentOf(values), isWhole };
  }

  async countWords(source: Source): Promise<number> {
    const { sizes } = await this.words(source);
    return sizes.length - Number(sizes.includes(0));
  }

  async commonestWords(source: Source, most: number): Promise<string[]> {
    const { sizes, textOf } = await this.words(source);
    return (await largest(sizes, most, this.pace)).map(textOf);
  }

  async points(rows: Uint32Array, sources: Sources, axes: Axes): Promise<Point[]> {
    const sample = takeRows(this.table, rows);
    const coordinates: ArrayLike<number>[] = [];
    for (const channel of CHANNELS) {
      const [leveled, source] = [axes[channel], sources[channel]];
      const levelOf = leveled && (await this.levelsByRow(leveled));
      if (levelOf) coordinates.push(rows.map((row) => levelOf[row]));
      else coordinates.push(source ? positionsOf(sample, source) : []);
    }
    const [xs, ys, colors] = coordinates;
    return Array.from(rows, (_, index) => ({ x: xs[index], y: ys[index], color: colors[index] }));
  }

  async counted(axes: Axes): Promise<Group[]> {
    return (await this.partition(axes)).counted;
  }

  async aggregated(axes: Axes, { field }: Source, aggregate: Exclude<Aggregate, "count">): Promise<Group[]> {
    const { byRow, counted } = await this.partition(axes);
    const values = numberColumnOf(this.table, field.name);
    const results = await reduceGroups(values, byRow, REDUCERS[aggregate], this.pace);
    return counted.map((group, index) => ({ ...group, value: numberAt(results, index) }));
  }

  async boxed(axes: Axes, { field }: Source): Promise<Boxed[]> {
    const { byRow, counted } = await this.partition(axes);
    const { rows, starts } = rowsByGroup(byRow);
    const column = numberColumnOf(this.table, field.name);
    const boxes: Boxed[] = [];
    for (const [index, group] of counted.entries()) {
      const values = new Float64Array(group.rows).map((_, at) => numberAt(column, rows[starts[index] + at]));
      await sortNumbers(values, this.pace);
      boxes.push(boxOf(group, values, mostOutliersInBox(counted.length)));
    }
    return boxes;
  }

  private finiteRows(name: string): Uint32Array {
    const column = numberColumnOf(this.table, name);
    return rowsWhere(this.rowCount, (row) => Number.isFinite(numberAt(column, row)));
  }

  private async words({ field: { name } }: Source): Promise<Words> {
    const column = columnOf(this.table, name) as TextColumn;
    const words = this.knownWords.get(name) ?? (await wordsIn(column, this.rowCount, this.pace));
    this.knownWords.set(name, words);
    return words;
  }

  private async levelsByRow({ source, cut, gapLevel }: Leveled): Promise<Int32Array> {
    const find =
      "words" in cut
        ? await wordFinder(await this.words(source), cut.words, this.pace)
        : numberFinder(positionsOf(this.table, source), cut);
    const levelOf = new Int32Array(this.rowCount);
    await this.pace.inChunks(this.rowCount, (start, end) => {
      for (let row = start; row < end; row++) levelOf[row] = find(row) ?? gapLevel;
    });
    return levelOf;
  }

  private async partition(axes: Axes): Promise<{ byRow: Groups; counted: Group[] }> {
    const used: { channel: Channel; levelOf: Int32Array }[] = [];
    for (const channel of CHANNELS) {
      const leveled = axes[channel];
      if (leveled) used.push({ channel, levelOf: await this.levelsByRow(leveled) });
    }
    const columns = used.map(({ levelOf }) => numberColumn(levelOf));
    const byRow = await groupRows(columns, this.rowCount, this.pace);
    const counted = Array.from(groupSizes(byRow), (rows, group) => {
      const places = used.map(({ channel, levelOf }) => [channel, levelOf[byRow.firstRows[group]]]);
      return { ...Object.fromEntries(places), rows, value: rows };
    });
    return { byRow, counted };
  }
}
