// The Kolmogorov-Smirnov tests: a sample against a distribution, and two samples against each other.
import { formatNumber, joinWords, plural, quote } from "../../base/words.ts";
import { kolmogorovTail, leadTest } from "../../stats/tests/kolmogorov.ts";
import { DISTRIBUTIONS, type NamedDistribution } from "../../stats/tests/named-distributions.ts";
import { completeRows, type Evidence, type Sample } from "./evidence.ts";
import { fieldFault, type TestCell } from "./fields.ts";
import { leftOutWords, meaningOf, type TestChart, type Tested } from "./finding.ts";
import { groupChoices, otherGroupsWords, twoGroups } from "./groups.ts";

const CURVE_STEPS = 240;

type NamedSample = Sample & { name: string };

interface Curve {
  name: string;
  cdf(value: number): number;
}

async function columnSample(input: Evidence, name: string): Promise<NamedSample> {
  const table = await completeRows(input, [name]);
  return { ...(await table.sample(name)), name };
}

async function chartOf(
  axis: string,
  samples: NamedSample[],
  widest: number,
  more: Curve[] = [],
): Promise<TestChart> {
  const least = Math.min(...samples.map((sample) => sample.least));
  const most = Math.max(...samples.map(({ largest }) => largest));
  const steps = Array.from(
    { length: CURVE_STEPS },
    (_, step) => least + ((most - least) * step) / CURVE_STEPS,
  );
  const xs = [...new Set([...steps, widest, most])].toSorted((left, right) => left - right);
  const lines: { name: string; ys: number[] }[] = [];
  for (const { name, count, countsAbove } of samples)
    lines.push({ name, ys: (await countsAbove(xs)).map((above) => 1 - above / count) });
  return {
    kind: "lines",
    title: `Cumulative shares, furthest apart at ${formatNumber(widest)}`,
    axes: [axis, "Share at or below"],
    xs,
    lines: [...lines, ...more.map(({ name, cdf }) => ({ name, ys: xs.map(cdf) }))],
  };
}

function tieWords(samples: Sample[]): string[] {
  const isTied = ({ count, distinct }: Sample): boolean => count - distinct > count / 4;
  return samples.some(isTied)
    ? ["Many values repeat. The test is made for values that do not, so its p-value is rough."]
    : [];
}

/** Throws unless they are those of a distribution of the cell's kind, at a value that it may be asked about. */
export function requireParameters(cell: TestCell, parameters: number[], value = 0): void {
  const { column = "", distribution: name = "normal" } = cell;
  const distribution: NamedDistribution = DISTRIBUTIONS[name];
  const wanted = `Give its ${joinWords(distribution.parameters)}`;
  if (parameters.length !== distribution.parameters.length)
    throw fieldFault(
      "parameters",
      `The ${name} distribution has ${plural(distribution.parameters.length, "parameter")}.`,
      `${wanted}.`,
    );
  if (parameters.every(Number.isFinite) && !Number.isNaN(distribution.cdf(value, parameters))) return;
  throw cell.parameters
    ? fieldFault("parameters", `No ${name} distribution has ${quote(parameters)}.`, `${wanted}.`)
    : fieldFault(
        "distribution",
        `No ${name} distribution can be fitted to ${quote(column)}.`,
        `${wanted}, or choose another.`,
      );
}

export async function testDistribution(cell: TestCell, input: Evidence): Promise<Tested> {
  const { column = "", distribution: name = "normal" } = cell;
  const distribution: NamedDistribution = DISTRIBUTIONS[name];
  const sample = await columnSample(input, column);
  const parameters =
    cell.parameters ?? distribution.estimate(await sample.moments(distribution.isOfLogarithms ?? false));
  requireParameters(cell, parameters, sample.least);
  const cdf = (value: number): number => distribution.cdf(value, parameters);
  const { at, statistic } = await sample.gapFrom(name, parameters);
  const result = { statistic, pValue: kolmogorovTail(statistic, sample.count) };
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
    rows: sample.count,
    meaning: meaningOf(
      result.pValue,
      `${quote(column)} departs from the ${name} distribution with ${settings}`,
    ),
    cautions: [
      ...leftOutWords(input.rowCount, sample.count),
      ...(cell.parameters ? [] : [estimated]),
      ...tieWords([sample]),
    ],
    chart: await chartOf(column, [sample], at, [{ name: `The ${name} distribution`, cdf }]),
    showsRows: true,
    report: { parameters },
  };
}

async function twoSamples(
  cell: TestCell,
  input: Evidence,
): Promise<{ samples: NamedSample[]; cautions: string[] }> {
  const { column = "", by = "", other } = cell;
  if (other !== undefined) {
    const samples = [await columnSample(input, column), await columnSample(input, other)];
    const isGappy = samples.some(({ count }) => count < input.rowCount);
    return { samples, cautions: isGappy ? ["Missing values are left out."] : [] };
  }
  const table = await completeRows(input, [column, by]);
  const levels = await table.levels(by);
  const places = twoGroups(cell, levels);
  const samples: NamedSample[] = [];
  for (const place of places)
    samples.push({ ...(await table.sample(column, { by, place })), name: levels.names[place] });
  const cautions = [
    ...leftOutWords(input.rowCount, table.rowCount),
    ...otherGroupsWords(cell, levels, places),
  ];
  return { samples, cautions, ...groupChoices(levels, places) };
}

export async function testTwoSamples(cell: TestCell, input: Evidence): Promise<Tested> {
  const { samples, cautions, ...choices } = await twoSamples(cell, input);
  const [left, right] = samples;
  const { at, ...result } = leadTest(await input.lead(left, right), left.count, right.count);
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
    rows: left.count + right.count,
    meaning: meaningOf(result.pValue, claim),
    cautions: [...cautions, ...tieWords(samples)],
    chart: await chartOf(cell.other === undefined ? String(cell.column) : "Value", samples, at),
    ...choices,
    showsRows: true,
  };
}
