// What the tests of numbers ask of Spark: ranks, moments and correlations.
import type { Correlated, Sample } from "../../cells/test/evidence.ts";
import { call, literal, type Code } from "../../pyspark/code.ts";
import { columnList } from "../../pyspark/reading.ts";
import { correlationTest, type CorrelationMethod } from "../../stats/tests/correlation.ts";
import { gapAt, type Lead } from "../../stats/tests/kolmogorov.ts";
import { DISTRIBUTIONS } from "../../stats/tests/named-distributions.ts";
import type { Frame } from "../cell-runner.ts";
import { runningCounts } from "../frames.ts";
import type { Session } from "../session.ts";

export interface SparkSample extends Sample {
  /** Holds a DataFrame whose one column is `value`. */
  variable: string;
}

export async function sampleIn(session: Session, rows: Code, name: string): Promise<SparkSample> {
  const { program } = session;
  const variable = await session.define(
    "sample",
    call(program.helper("column_sample"), rows, program.column(name)),
  );
  const ask = <T>(question: string, ...items: Code[]): Promise<T> =>
    session.ask<T>(session.library("hypotheses", question, ...items));
  const figures = await ask<Pick<Sample, "count" | "distinct" | "least" | "largest">>(
    "sample_figures",
    variable,
  );
  return {
    ...figures,
    variable,
    moments: (ofLogarithms) => ask("moments", variable, literal(ofLogarithms)),
    countsAbove: (values) => ask("counts_above", variable, literal(values)),
    async gapFrom(distribution, parameters) {
      const cdf = call(program.helper("named_cdf"), literal(distribution), literal(parameters));
      const totals = runningCounts(session, variable);
      const [at, below, upTo] = await ask<number[]>("widest_gap", totals, literal(figures.count), cdf);
      return { at, statistic: gapAt(DISTRIBUTIONS[distribution].cdf(at, parameters), below, upTo) };
    },
  };
}

export async function leadBetween(session: Session, left: SparkSample, right: SparkSample): Promise<Lead> {
  const sizes = [left.count, right.count].map(literal);
  return session.ask(call(session.program.helper("widest_lead"), left.variable, right.variable, ...sizes));
}

export async function correlate(
  session: Session,
  { variable, rowCount }: Frame,
  names: string[],
  method: CorrelationMethod,
): Promise<Correlated> {
  const { program } = session;
  const series = await session.define(
    "series",
    call(program.helper("numeric_series"), variable, columnList(program, names)),
  );
  const figures = await session.ask<[count: number, varies: number | null][]>(
    session.library("hypotheses", "series_figures", series),
  );
  const pairs = await session.ask<[first: number, second: number, coefficient: number, count: number][]>(
    method === "pearson"
      ? session.library("hypotheses", "pearson_pairs", series)
      : call(program.helper("pairwise_correlations"), series, literal(method)),
  );
  const results = figures.map(([count, varies], row) =>
    figures.map((_, column) =>
      row === column
        ? { ...correlationTest(varies ? 1 : Number.NaN, count), statistic: 1 }
        : correlationTest(Number.NaN, 0),
    ),
  );
  for (const [first, second, coefficient, count] of pairs) {
    results[first][second] = correlationTest(coefficient, count);
    results[second][first] = results[first][second];
  }
  return {
    results,
    areFlat: figures.map(([, varies]) => !varies),
    hasGaps: figures.some(([count]) => count < rowCount),
  };
}
