// A test cell, from counts and moments that Spark works out.
import { formatCount, quote } from "../../base/words.ts";
import { MOST_CELLS } from "../../cells/test/count-tests.ts";
import type {
  Batching,
  Correlated,
  Evidence,
  FeatureResult,
  Group,
  Levels,
  Sample,
} from "../../cells/test/evidence.ts";
import { fieldFault, type TestCell } from "../../cells/test/fields.ts";
import { levelName } from "../../cells/test/groups.ts";
import { TableEvidence } from "../../cells/test/table-evidence.ts";
import { runTest as runOnEvidence } from "../../cells/test/test-cell.ts";
import { call, chain, float, list, literal, type Code } from "../../pyspark/code.ts";
import { columnList } from "../../pyspark/reading.ts";
import type { CorrelationMethod } from "../../stats/tests/correlation.ts";
import { chiSquareOfCounts, MOST_CATEGORIES, tooManyCategories } from "../../stats/tests/feature-tests.ts";
import type { Lead } from "../../stats/tests/kolmogorov.ts";
import { noBatches, type Batch } from "../../stats/tests/streaming.ts";
import { requireField, type Segment } from "../../table/schema.ts";
import { segmentsOf, slotAt } from "../../table/slots.ts";
import type { CellRunner, Frame } from "../cell-runner.ts";
import { completeFrame, numberedRows, ROW_PLACE } from "../frames.ts";
import type { Session } from "../session.ts";
import { correlate, leadBetween, sampleIn, type SparkSample } from "./test-numbers.ts";

/** A value as Kindling stores it. */
type Key = string | number;

interface KeyedLevels extends Levels {
  values: Key[];
  placeOf(value: Key): number;
}

interface SlotCounts {
  crowded: number | null;
  cells: [slot: number, value: number, label: Key, rows: number][];
}

function requireFew(cells: unknown[], name: string): void {
  if (cells.length <= MOST_CELLS) return;
  throw fieldFault(
    "columns",
    `${quote(name)} and the label have more than ${formatCount(MOST_CELLS)} pairs of values, which are too many on Spark.`,
    "Test fewer slots, or cut the values into a few ranges first.",
  );
}

class SparkEvidence implements Evidence {
  readonly rowCount: number;
  private readonly known = new Map<string, KeyedLevels>();

  constructor(
    private readonly session: Session,
    private readonly frame: Frame,
  ) {
    this.rowCount = frame.rowCount;
  }

  async complete(names: string[]): Promise<Evidence> {
    return new SparkEvidence(this.session, await completeFrame(this.session, this.frame, names));
  }

  async levels(name: string): Promise<KeyedLevels> {
    const levels = this.known.get(name) ?? (await this.findLevels(name));
    this.known.set(name, levels);
    return levels;
  }

  async counts(names: string[]): Promise<number[][]> {
    const across = await this.levels(names[names.length - 1]);
    const down = names.length > 1 ? await this.levels(names[0]) : undefined;
    const columns = columnList(this.session.program, names);
    const cells = await this.session.ask<Key[][]>(this.code("counts", columns, literal(MOST_CELLS + 1)));
    requireFew(cells, names[0]);
    const counts = Array.from({ length: down?.count ?? 1 }, () => across.names.map(() => 0));
    for (const cell of cells)
      counts[down?.placeOf(cell[0]) ?? 0][across.placeOf(cell[names.length - 1])] = Number(
        cell[names.length],
      );
    return counts;
  }

  async featureResults(name: string, label: string): Promise<FeatureResult[]> {
    if ((await this.levels(label)).count > MOST_CATEGORIES) throw tooManyCategories(`by: ${quote(label)}`);
    const [sizes] = await this.counts([label]);
    if (requireField(this.frame.schema, name).type === "vector") return this.slotResults(name, label, sizes);
    if ((await this.levels(name)).count > MOST_CATEGORIES) throw tooManyCategories(`columns: ${quote(name)}`);
    return [{ feature: name, ...chiSquareOfCounts(await this.counts([name, label]), sizes) }];
  }

  async sample(name: string, group?: Group): Promise<SparkSample> {
    const { session, frame } = this;
    if (!group) return sampleIn(session, frame.variable, name);
    const { values } = await this.levels(group.by);
    const isInGroup = [this.sidesCode(group.by, [values[group.place]]), " == 0"];
    return sampleIn(session, chain(frame.variable, call("filter", isInGroup)), name);
  }

  lead(left: Sample, right: Sample): Promise<Lead> {
    return leadBetween(this.session, left as SparkSample, right as SparkSample);
  }

  async batches({ column, by, places, count, batches }: Batching): Promise<Batch[]> {
    const { session, frame } = this;
    const { program } = session;
    const { values } = await this.levels(by);
    const sides = this.sidesCode(
      by,
      places.map((place) => values[place]),
    );
    const byColumn = typeof batches === "string" ? await this.levels(batches) : undefined;
    const [rows, batchOf] =
      typeof batches === "string"
        ? [frame.variable, this.code("key", program.column(batches))]
        : [
            numberedRows(session, frame, [column, by]),
            program.sql("floor", [program.sql("col", literal(ROW_PLACE)), " / ", literal(batches)]),
          ];
    const tallies = call(program.helper("batch_tallies"), rows, program.column(column), sides, batchOf);
    const found = await session.ask<[Key, ...number[]][]>(chain(tallies, call("collect")));
    const all = noBatches(count);
    for (const [batch, side, size, mean, squares] of found) {
      if (side < places.length)
        all[byColumn?.placeOf(batch) ?? Number(batch)][side] = { count: size, mean, squares };
    }
    return all;
  }

  async segments(name: string): Promise<Segment[]> {
    const known = segmentsOf(requireField(this.frame.schema, name));
    return (
      known ?? [
        { name, size: await this.session.ask(this.code("vector_size", this.session.program.column(name))) },
      ]
    );
  }

  correlations(names: string[], method: CorrelationMethod): Promise<Correlated> {
    return correlate(this.session, this.frame, names, method);
  }

  private code(name: string, ...items: Code[]): Code {
    return this.session.library("hypotheses", name, this.frame.variable, ...items);
  }

  /** Each row's place among the listed values. Any other comes after them. */
  private sidesCode(by: string, listed: Key[]): Code {
    const key = this.code("key", this.session.program.column(by));
    const values = listed.map((value) => (typeof value === "string" ? literal(value) : float(value)));
    return this.session.library("evaluating", "place_in", key, list(values));
  }

  private async findLevels(name: string): Promise<KeyedLevels> {
    const field = requireField(this.frame.schema, name);
    const { values, count, labels } = await this.session.ask<{
      values: Key[];
      count: number;
      labels: string[];
    }>(this.code("levels", this.session.program.column(name), literal(MOST_CATEGORIES)));
    // What an indexer has learned is known to Spark alone.
    const categories = field.categories ?? (field.source === undefined ? undefined : labels);
    const places = new Map(values.map((value, place) => [value, place]));
    return {
      count,
      values,
      names: values.map((value) => levelName({ ...field, categories }, value)),
      placeOf: (value) => places.get(value) as number,
    };
  }

  private async slotResults(name: string, label: string, sizes: number[]): Promise<FeatureResult[]> {
    const { session } = this;
    const [segments, classes] = [await this.segments(name), await this.levels(label)];
    const nameAt = (slot: number): string => slotAt(segments, slot).name;
    const columns = [name, label].map((each) => session.program.column(each));
    const limits = [MOST_CATEGORIES, MOST_CELLS + 1].map(literal);
    const { crowded, cells } = await session.ask<SlotCounts>(this.code("slot_counts", ...columns, ...limits));
    if (crowded !== null) throw tooManyCategories(quote(nameAt(crowded)));
    requireFew(cells, name);

    const bySlot = new Map<number, Map<number, number[]>>();
    for (const [slot, value, key, rows] of cells.toSorted(
      (left, right) => left[0] - right[0] || left[1] - right[1],
    )) {
      if (!Number.isFinite(value))
        throw fieldFault(
          "columns",
          `${quote(nameAt(slot))} is ${value} in some rows.`,
          "Fill in or remove those.",
        );
      const byValue = bySlot.get(slot) ?? new Map<number, number[]>();
      const counts = byValue.get(value) ?? sizes.map(() => 0);
      counts[classes.placeOf(key)] = rows;
      bySlot.set(slot, byValue.set(value, counts));
    }
    return Array.from(bySlot, ([slot, byValue]) => ({
      feature: nameAt(slot),
      ...chiSquareOfCounts([...byValue.values()], sizes),
    }));
  }
}

export const runTest: CellRunner<TestCell> = (cell, { session, frame, pace }) =>
  runOnEvidence(cell, cell.counts ? new TableEvidence(pace) : new SparkEvidence(session, frame("input")));
