// The Kolmogorov-Smirnov tests: a sample against a distribution, and two samples against each other.
import { lowerBound } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { formatNumber, joinWords, plural, quote } from "../../base/words.ts";
import { sortNumbers } from "../../stats/sort-numbers.ts";
import { againstDistribution, betweenSamples } from "../../stats/tests/kolmogorov.ts";
import { DISTRIBUTIONS, type NamedDistribution } from "../../stats/tests/named-distributions.ts";
import { numbersOf, type Table } from "../../table/table.ts";
import { fieldFault, type TestCell } from "./fields.ts";
import { leftOutWords, meaningOf, type TestChart, type Tested } from "./finding.ts";
import { completeRows, groupChoices, levelsIn, otherGroupsWords, twoGroups } from "./samples.ts";

const CURVE_STEPS = 240;

interface Sample {
  name: string;
  sorted: Float64Array;
}

interface Curve {
  name: string;
  cdf(value: number): number;
}

async function sampleOf(name: string, values: Float64Array, pace: Pace): Promise<Sample> {
  await sortNumbers(values, pace);
  return { name, sorted: values };
}

const columnSample = (input: Table, name: string, pace: Pace): Promise<Sample> =>
  sampleOf(name, numbersOf(completeRows(input, [name]), name), pace);

function curveOf({ name, sorted }: Sample): Curve {
  const descending = sorted.map((value) => -value).toReversed();
  return { name, cdf: (value) => 1 - lowerBound(descending, -value) / sorted.length };
}

function chartOf(axis: string, samples: Sample[], widest: number, more: Curve[] = []): TestChart {
  const least = Math.min(...samples.map(({ sorted }) => sorted[0]));
  const most = Math.max(...samples.map(({ sorted }) => sorted[sorted.length - 1]));
  const steps = Array.from(
    { length: CURVE_STEPS },
    (_, step) => least + ((most - least) * step) / CURVE_STEPS,
  );
  const xs = [...new Set([...steps, widest, most])].toSorted((left, right) => left - right);
  return {
    kind: "lines",
    title: `Cumulative shares, furthest apart at ${formatNumber(widest)}`,
    axes: [axis, "Share at or below"],
    xs,
    lines: [...samples.map(curveOf), ...more].map(({ name, cdf }) => ({ name, ys: xs.map(cdf) })),
  };
}

function tieWords(samples: Sample[]): string[] {
  const isTied = ({ sorted }: Sample): boolean =>
    sorted.filter((value, at) => value === sorted[at - 1]).length > sorted.length / 4;
  return samples.some(isTied)
    ? ["Many values repeat. The test is made for values that do not, so its p-value is rough."]
    : [];
}

export async function testDistribution(cell: TestCell, input: Table, pace: Pace): Promise<Tested> {
  const { column = "", distribution: name = "normal" } = cell;
  const distribution: NamedDistribution = DISTRIBUTIONS[name];
  const sample = await columnSample(input, column, pace);
  const parameters = cell.parameters ?? distribution.estimate(sample.sorted);
  const wanted = `Give its ${joinWords(distribution.parameters)}`;
  if (parameters.length !== distribution.parameters.length)
    throw fieldFault(
      "parameters",
      `The ${name} distribution has ${plural(distribution.parameters.length, "parameter")}.`,
      `${wanted}.`,
    );
  const cdf = (value: number): number => distribution.cdf(value, parameters);
  if (!parameters.every(Number.isFinite) || Number.isNaN(cdf(sample.sorted[0]))) {
    throw cell.parameters
      ? fieldFault("parameters", `No ${name} distribution has ${quote(parameters)}.`, `${wanted}.`)
      : fieldFault(
          "distribution",
          `No ${name} distribution can be fitted to ${quote(column)}.`,
          `${wanted}, or choose another.`,
        );
  }
  const { at, ...result } = againstDistribution(sample.sorted, cdf);
  const settings = joinWords(
    distribution.parameters.map((each, place) => `${each} ${formatNumber(parameters[place])}`),
  );
  const estimated =
    "The parameters were taken from these very rows, which makes the p-value too large. A small one still counts.";
  return {
    name: "Kolmogorov-Smirnov test",
    statisticName: "D",
    ...result,
    degreesOfFreedom: null,
    rows: sample.sorted.length,
    meaning: meaningOf(
      result.pValue,
      `${quote(column)} departs from the ${name} distribution with ${settings}`,
    ),
    cautions: [
      ...leftOutWords(input.rowCount, sample.sorted.length),
      ...(cell.parameters ? [] : [estimated]),
      ...tieWords([sample]),
    ],
    chart: chartOf(column, [sample], at, [{ name: `The ${name} distribution`, cdf }]),
    showsRows: true,
    report: { parameters },
  };
}

async function twoSamples(
  cell: TestCell,
  input: Table,
  pace: Pace,
): Promise<{ samples: Sample[]; cautions: string[] }> {
  const { column = "", by = "", other } = cell;
  if (other !== undefined) {
    const samples = [await columnSample(input, column, pace), await columnSample(input, other, pace)];
    const isGappy = samples.some(({ sorted }) => sorted.length < input.rowCount);
    return { samples, cautions: isGappy ? ["Missing values are left out."] : [] };
  }
  const table = completeRows(input, [column, by]);
  const levels = await levelsIn(table, by, pace);
  const places = twoGroups(cell, levels);
  const values = numbersOf(table, column);
  const samples: Sample[] = [];
  for (const place of places)
    samples.push(
      await sampleOf(
        levels.names[place],
        values.filter((_, row) => levels.levelOf[row] === place),
        pace,
      ),
    );
  const cautions = [
    ...leftOutWords(input.rowCount, table.rowCount),
    ...otherGroupsWords(cell, levels, places),
  ];
  return { samples, cautions, ...groupChoices(levels, places) };
}

export async function testTwoSamples(cell: TestCell, input: Table, pace: Pace): Promise<Tested> {
  const { samples, cautions, ...choices } = await twoSamples(cell, input, pace);
  const [left, right] = samples;
  const { at, ...result } = betweenSamples(left.sorted, right.sorted);
  const pair = `${quote(left.name)} and ${quote(right.name)}`;
  const claim =
    cell.other === undefined
      ? `${quote(cell.column)} is distributed differently for ${pair}`
      : `${pair} are distributed differently`;
  return {
    name: "Two-sample Kolmogorov-Smirnov test",
    statisticName: "D",
    ...result,
    degreesOfFreedom: null,
    rows: left.sorted.length + right.sorted.length,
    meaning: meaningOf(result.pValue, claim),
    cautions: [...cautions, ...tieWords(samples)],
    chart: chartOf(cell.other === undefined ? String(cell.column) : "Value", samples, at),
    ...choices,
    showsRows: true,
  };
}
