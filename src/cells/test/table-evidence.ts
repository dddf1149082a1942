// A table's columns as a test reads them.
import { lowerBound, rowsWhere } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { quote } from "../../base/words.ts";
import { compareTexts } from "../../query/sql/plan/comparison.ts";
import { packedFeatures } from "../../stages/feature-rows.ts";
import { groupRows } from "../../stats/groups.ts";
import { sortNumbers } from "../../stats/sort-numbers.ts";
import { correlations, type CorrelationMethod } from "../../stats/tests/correlation.ts";
import {
  chiSquareAgainst,
  MOST_CATEGORIES,
  testEach,
  tooManyCategories,
} from "../../stats/tests/feature-tests.ts";
import { widestGap, widestLead, type Lead } from "../../stats/tests/kolmogorov.ts";
import { DISTRIBUTIONS, momentsOf } from "../../stats/tests/named-distributions.ts";
import { merged, noBatches, type Batch } from "../../stats/tests/streaming.ts";
import { isMissing, isVectorColumn, numberAt } from "../../table/column.ts";
import { datumAt } from "../../table/datum.ts";
import { requireField, type Segment } from "../../table/schema.ts";
import { slotAt } from "../../table/slots.ts";
import { columnOf, numbersOf, segmentsIn, takeRows, type Table } from "../../table/table.ts";
import { readSlot } from "../../table/vector.ts";
import type { Batching, Correlated, Evidence, FeatureResult, Group, Levels, Sample } from "./evidence.ts";
import { levelName } from "./groups.ts";

const NO_TABLE: Table = { rowCount: 0, schema: [], columns: [] };

interface RowLevels extends Levels {
  /** By row, its place among them. */
  levelOf: Uint32Array;
}

interface SortedSample extends Sample {
  sorted: Float64Array;
}

async function levelsIn(table: Table, name: string, pace: Pace): Promise<RowLevels> {
  const column = columnOf(table, name);
  const field = requireField(table.schema, name);
  const { groupOf, firstRows } = await groupRows([column], table.rowCount, pace);
  const values = Array.from(firstRows, (row) => datumAt(column, row) as number | string);
  const order = [...values.keys()].toSorted((left, right) =>
    field.type === "string"
      ? compareTexts(String(values[left]), String(values[right]))
      : Number(values[left]) - Number(values[right]),
  );
  const places = new Uint32Array(order.length);
  for (const [place, group] of order.entries()) places[group] = place;
  return {
    count: order.length,
    names: order.map((group) => levelName(field, values[group])),
    levelOf: groupOf.map((group) => places[group]),
  };
}

function sortedSample(sorted: Float64Array): SortedSample {
  return {
    sorted,
    count: sorted.length,
    distinct: sorted.filter((value, at) => value !== sorted[at - 1]).length,
    least: sorted[0],
    largest: sorted[sorted.length - 1],
    moments: async (ofLogarithms) => momentsOf(ofLogarithms ? sorted.map(Math.log) : sorted),
    async countsAbove(values) {
      const descending = sorted.map((value) => -value).toReversed();
      return values.map((value) => lowerBound(descending, -value));
    },
    gapFrom: async (name, parameters) =>
      widestGap(sorted, (value) => DISTRIBUTIONS[name].cdf(value, parameters)),
  };
}

function seriesIn(table: Table, name: string): Float64Array[] {
  const column = columnOf(table, name);
  if (!isVectorColumn(column)) return [numbersOf(table, name)];
  return Array.from({ length: column.size }, (_, slot) => {
    const values = new Float64Array(table.rowCount);
    readSlot(column, slot, 0, table.rowCount, values);
    return values;
  });
}

export class TableEvidence implements Evidence {
  readonly rowCount: number;
  private readonly known = new Map<string, RowLevels>();

  /** A test of typed counts has no table. */
  constructor(
    private readonly pace: Pace,
    private readonly table = NO_TABLE,
  ) {
    this.rowCount = table.rowCount;
  }

  async complete(names: string[]): Promise<Evidence> {
    const columns = names.map((name) => columnOf(this.table, name));
    const isComplete = (row: number): boolean =>
      columns.every((column) =>
        column.kind === "number" ? Number.isFinite(numberAt(column, row)) : !isMissing(column, row),
      );
    return new TableEvidence(this.pace, takeRows(this.table, rowsWhere(this.rowCount, isComplete)));
  }

  async levels(name: string): Promise<RowLevels> {
    const levels = this.known.get(name) ?? (await levelsIn(this.table, name, this.pace));
    this.known.set(name, levels);
    return levels;
  }

  async counts(names: string[]): Promise<number[][]> {
    const across = await this.levels(names[names.length - 1]);
    const down = names.length > 1 ? await this.levels(names[0]) : undefined;
    const counts = Array.from({ length: down?.count ?? 1 }, () => across.names.map(() => 0));
    for (let row = 0; row < this.rowCount; row++) counts[down?.levelOf[row] ?? 0][across.levelOf[row]]++;
    return counts;
  }

  async featureResults(name: string, label: string): Promise<FeatureResult[]> {
    const { table, rowCount, pace } = this;
    const classes = await groupRows([columnOf(table, label)], rowCount, pace);
    if (classes.firstRows.length > MOST_CATEGORIES) throw tooManyCategories(`by: ${quote(label)}`);
    const column = columnOf(table, name);
    if (isVectorColumn(column)) {
      const packed = await packedFeatures(table, name, pace);
      const segments = segmentsIn(table, name);
      const nameAt = (place: number): string => slotAt(segments, packed.slots[place]).name;
      const test = chiSquareAgainst(classes, (place) => quote(nameAt(place)));
      const results = await testEach(packed, test, pace);
      return results.map((result, place) => ({ feature: nameAt(place), ...result }));
    }
    const { groupOf } = await groupRows([column], rowCount, pace);
    const feature = { rows: groupOf.map((_, row) => row), values: new Float64Array(groupOf) };
    return [{ feature: name, ...chiSquareAgainst(classes, () => `columns: ${quote(name)}`)(feature, 0) }];
  }

  async sample(name: string, group?: Group): Promise<SortedSample> {
    const all = numbersOf(this.table, name);
    const levels = group && (await this.levels(group.by));
    const values = levels ? all.filter((_, row) => levels.levelOf[row] === group.place) : all;
    await sortNumbers(values, this.pace);
    return sortedSample(values);
  }

  async lead(left: SortedSample, right: SortedSample): Promise<Lead> {
    return widestLead(left.sorted, right.sorted);
  }

  async batches({ column, by, places, count, batches }: Batching): Promise<Batch[]> {
    const { levelOf } = await this.levels(by);
    const byColumn = typeof batches === "string" ? await this.levels(batches) : undefined;
    const tallies = noBatches(count);
    const values = numbersOf(this.table, column);
    await this.pace.inChunks(this.rowCount, (start, end) => {
      for (let row = start; row < end; row++) {
        const batch = tallies[byColumn?.levelOf[row] ?? Math.floor(row / Number(batches))];
        const side = places.indexOf(levelOf[row]);
        if (side >= 0) batch[side] = merged(batch[side], { count: 1, mean: values[row], squares: 0 });
      }
    });
    return tallies;
  }

  async segments(name: string): Promise<Segment[]> {
    return segmentsIn(this.table, name);
  }

  async correlations(names: string[], method: CorrelationMethod): Promise<Correlated> {
    const series = names.flatMap((name) => seriesIn(this.table, name));
    return {
      results: await correlations(series, method, this.pace),
      areFlat: series.map((values) => new Set(values.filter(Number.isFinite)).size < 2),
      hasGaps: series.some((values) => !values.every(Number.isFinite)),
    };
  }
}
