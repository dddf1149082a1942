// A chart cell, from aggregates that Spark works out.
import { chartResult } from "../../cells/chart.ts";
import type { Axes, Boxed, ChartRows, Gaps, Sources } from "../../charts/chart-rows.ts";
import type { Group, Point } from "../../charts/figures.ts";
import { mostOutliersInBox, WHISKER_REACH } from "../../charts/groups.ts";
import { plotRows } from "../../charts/plot.ts";
import { CHANNELS, type Aggregate, type ChartRequest, type Source } from "../../charts/request.ts";
import { call, chain, literal, type Code } from "../../pyspark/code.ts";
import type { Extent } from "../../stats/histogram.ts";
import type { Schema } from "../../table/schema.ts";
import type { CellRunner, Frame } from "../cell-runner.ts";
import { completeFrame, numberedRows, runningCounts } from "../frames.ts";
import type { Session } from "../session.ts";

/** A column of text has only its gaps. */
type Survey = Gaps & Extent & { fractions: number };

type GroupRow = [x: number, y: number, color: number, rows: number, value: number];
type BoxRow = [
  ...GroupRow,
  q1: number,
  q3: number,
  low: number,
  high: number,
  outlying: number,
  drawn: number[] | null,
];

function groupOf(axes: Axes, row: GroupRow | BoxRow): Group {
  const places = CHANNELS.flatMap((channel, place) => (axes[channel] ? [[channel, row[place]]] : []));
  return { ...Object.fromEntries(places), rows: row[3], value: row[4] };
}

class SparkRows implements ChartRows {
  readonly schema: Schema;
  readonly rowCount: number;
  private readonly surveys = new Map<string, Survey>();

  constructor(
    private readonly session: Session,
    private readonly frame: Frame,
  ) {
    this.schema = frame.schema;
    this.rowCount = frame.rowCount;
  }

  async gaps(source: Source): Promise<Survey> {
    const survey =
      this.surveys.get(source.field.name) ?? (await this.session.ask<Survey>(this.about("survey", source)));
    this.surveys.set(source.field.name, survey);
    return survey;
  }

  async withoutGaps({ field }: Source): Promise<ChartRows> {
    return new SparkRows(this.session, await completeFrame(this.session, this.frame, [field.name]));
  }

  async fewValues(source: Source, most: number): Promise<number[] | null> {
    const { session, frame } = this;
    const values = await session.ask<number[]>(
      session.library(
        "evaluating",
        "lowest_values",
        frame.variable,
        this.about("positions", source),
        literal(most + 1),
      ),
    );
    return values.length > most ? null : values;
  }

  async extent(source: Source): Promise<Extent & { isWhole: boolean }> {
    const { min, max, fractions } = await this.gaps(source);
    return { min, max, isWhole: fractions === 0 };
  }

  countWords({ field }: Source): Promise<number> {
    const { program } = this.session;
    const distinct = program.sql("count_distinct", program.column(field.name));
    return this.session.ask([chain(this.frame.variable, call("agg", distinct), call("first")), "[0]"]);
  }

  commonestWords(source: Source, most: number): Promise<string[]> {
    return this.session.ask(this.about("commonest_words", source, literal(most)));
  }

  async points(rows: Uint32Array, sources: Sources, axes: Axes): Promise<Point[]> {
    const { session, frame } = this;
    const names = CHANNELS.flatMap((channel) => sources[channel]?.field.name ?? []);
    const drawn =
      rows.length < frame.rowCount
        ? session.library("charting", "rows_at", numberedRows(session, frame, names), literal([...rows]))
        : frame.variable;
    const found = await session.ask<number[][]>(chain(this.placed(axes, sources, drawn), call("collect")));
    return found.map(([x, y, color]) => ({ x, y, color: sources.color && color }));
  }

  counted(axes: Axes): Promise<Group[]> {
    return this.groups(axes, "aggregates", this.placed(axes, {}), literal("count"));
  }

  aggregated(axes: Axes, value: Source, aggregate: Exclude<Aggregate, "count">): Promise<Group[]> {
    const rows = this.placed(axes, { value });
    return aggregate === "median"
      ? this.groups(axes, "medians", runningCounts(this.session, rows, CHANNELS))
      : this.groups(axes, "aggregates", rows, literal(aggregate));
  }

  async boxed(axes: Axes, value: Source): Promise<Boxed[]> {
    const { session } = this;
    const { length } = await this.counted(axes);
    if (length === 0) return [];
    const totals = runningCounts(session, this.placed(axes, { value }), CHANNELS);
    const settings = [WHISKER_REACH, mostOutliersInBox(length)].map(literal);
    const found = await session.ask<BoxRow[]>(session.library("charting", "boxes", totals, ...settings));
    return found.map((row) => {
      const [, , , , , q1, q3, low, high, outlying, drawn] = row;
      return {
        group: { ...groupOf(axes, row), box: { q1, q3, whiskers: [low, high], outliers: drawn ?? [] } },
        outlying,
      };
    });
  }

  private about(question: string, { field }: Source, ...items: Code[]): Code {
    const { session, frame } = this;
    return session.library(
      "charting",
      question,
      frame.variable,
      session.program.column(field.name),
      ...items,
    );
  }

  private async groups(axes: Axes, question: string, ...items: Code[]): Promise<Group[]> {
    const found = await this.session.ask<GroupRow[]>(this.session.library("charting", question, ...items));
    return found.map((row) => groupOf(axes, row));
  }

  /** The rows as their levels, and as the numbers of other columns. */
  private placed(axes: Axes, numbers: Sources & { value?: Source }, rows: Code = this.frame.variable): Code {
    const nameOf = ({ field }: Source): string => this.session.program.columnName(field.name);
    const levels = Object.entries(axes).flatMap(([channel, axis]) =>
      axis ? [[channel, [nameOf(axis.source), axis.cut, axis.gapLevel]]] : [],
    );
    const plain = Object.entries(numbers).flatMap(([channel, source]) =>
      source && !axes[channel as keyof Axes] ? [[channel, nameOf(source)]] : [],
    );
    const tables = [levels, plain].map((entries) => literal(Object.fromEntries(entries)));
    return this.session.library("charting", "placed", rows, ...tables);
  }
}

export const runChart: CellRunner<ChartRequest> = async (cell, { session, frame }) =>
  chartResult(await plotRows(cell, new SparkRows(session, frame("input"))));
