import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { quote } from "../../base/words.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { relativeError } from "../../pipeline/shared-params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { approximateQuantiles } from "../../stats/quantile-sketch.ts";
import { slotStatistics, type SlotStatistics } from "../../stats/slot-statistics.ts";
import type { Field } from "../../table/schema.ts";
import { slotAt } from "../../table/slots.ts";
import { segmentsIn, vectorColumnOf, type Table } from "../../table/table.ts";
import { readSlot } from "../../table/vector.ts";
import { fillingWarning, scaledCol, vectorCol, vectorsIn, type ZeroFilling } from "./map-vectors.ts";
import {
  figureViews,
  isSlotFigures,
  scaledFields,
  slotFigures,
  standardising,
  withScaled,
  type SlotFigures,
} from "./slot-figures.ts";

const CENTRING: ZeroFilling = {
  cause: "withCentering",
  advice: "Leave it off, so that sparse rows stay sparse.",
  fixes: [{ kind: "param", label: "Turn withCentering off", param: "withCentering", value: false }],
};

const params = {
  inputCol: vectorCol,
  withCentering: param.flag({
    label: "Centre",
    help: "Subtract each slot's median. This makes sparse rows dense.",
    default: false,
    common: true,
  }),
  withScaling: param.flag({
    label: "Scale",
    help: "Divide each slot by the distance between its two quantiles.",
    default: true,
    common: true,
  }),
  outputCol: scaledCol,
  lower: param.number({
    label: "Lower quantile",
    help: "The share of the training rows that lie below the range.",
    default: 0.25,
    above: 0,
    below: 1,
    worthTrying: [0.05, 0.1, 0.25],
  }),
  upper: param.number({
    label: "Upper quantile",
    help: "The share of the training rows that lie below the top of the range.",
    default: 0.75,
    above: 0,
    below: 1,
    worthTrying: [0.75, 0.9, 0.95],
  }),
  relativeError,
};

type Values = ValuesOf<typeof params>;

/** A quantile that the counts alone decide, so that the many slots which are mostly zero need not be read. */
function evidentQuantile(
  tallies: SlotStatistics,
  place: number,
  rowCount: number,
  share: number,
  error: number,
): number | undefined {
  const [negatives, positives] = [tallies.negatives[place], tallies.positives[place]];
  const count = rowCount - tallies.nonZeros[place] + negatives + positives;
  if (count === 0) return undefined;
  if (share <= error) return tallies.min[place];
  if (share >= 1 - error) return tallies.max[place];
  const rank = Math.ceil(share * count);
  const slack = error * count + 1;
  const isZero =
    (negatives === 0 || rank - slack > negatives) && (positives === 0 || rank + slack <= count - positives);
  return isZero ? 0 : undefined;
}

async function quantilesOfSlot(
  table: Table,
  slot: number,
  shares: number[],
  values: Values,
  pace: Pace,
): Promise<number[]> {
  const numbers = new Float64Array(table.rowCount);
  readSlot(vectorColumnOf(table, values.inputCol), slot, 0, table.rowCount, numbers);
  const present = numbers.filter((value) => !Number.isNaN(value));
  if (present.length > 0) return approximateQuantiles(present, shares, values.relativeError, pace);
  const { name } = slotAt(segmentsIn(table, values.inputCol), slot);
  throw new Problem(
    `${quote(name)} is missing in every training row, so it has no median.`,
    "Leave the column out.",
  );
}

export const robustScaler = defineStage({
  name: "RobustScaler",
  title: "Scale by quartiles",
  help: "Scales every slot of a vector by the spread of its middle half, so that outliers have no say.",
  family: "Scaling",
  followsSpark: { level: "exact", note: "It also takes more than 1,000 slots, which Spark refuses." },
  id: "scale",
  params,

  adds(values, input): Field[] {
    if (values.lower < values.upper) return scaledFields(values, input);
    throw new Problem(
      `lower is ${values.lower}, but must be below upper, which is ${values.upper}.`,
      "Change one of them.",
      { param: "lower" },
    );
  },

  warns: ({ inputCol, withCentering }, input) =>
    withCentering ? fillingWarning(CENTRING, input, inputCol) : undefined,

  async fit(values, table, pace): Promise<SlotFigures<"median" | "range">> {
    const tallies = await slotStatistics(vectorsIn(table, values.inputCol), table.rowCount, pace);
    const { slots } = tallies;
    const shares = [values.lower, 0.5, values.upper].toSorted((left, right) => left - right);
    const [lower, middle, upper] = [values.lower, 0.5, values.upper].map((share) => shares.indexOf(share));
    const figures = { median: new Float64Array(slots.length), range: new Float64Array(slots.length) };
    for (const [place, slot] of slots.entries()) {
      const evident = shares.map((share) =>
        evidentQuantile(tallies, place, table.rowCount, share, values.relativeError),
      );
      const quantiles = evident.every((value) => value !== undefined)
        ? evident
        : await quantilesOfSlot(table, slot, shares, values, pace);
      figures.median[place] = quantiles[middle];
      figures.range[place] = quantiles[upper] - quantiles[lower];
    }
    return slotFigures(table, values.inputCol, { slots, figures }, pace);
  },

  transform(model, values, table, pace) {
    const { median, range } = model.figures;
    const scale = standardising(
      values.withCentering ? median : undefined,
      values.withScaling ? range : undefined,
    );
    return withScaled(
      table,
      values,
      model,
      { scale, filling: values.withCentering ? CENTRING : undefined },
      pace,
    );
  },

  isModel: (value) => isSlotFigures(value, ["median", "range"]),

  doubts({ size, figures }, { withScaling }) {
    if (!withScaling || size === 0 || figures.range.some((range) => range !== 0)) return [];
    return [
      {
        message: "In every slot the two quantiles are equal, so RobustScaler turns all values into 0.",
        advice: "Where most values are 0, use a MaxAbsScaler in its place.",
        fixes: [{ kind: "class", label: "Use MaxAbsScaler", name: "MaxAbsScaler" }],
      },
    ];
  },

  show: (model) =>
    figureViews(model, "The training rows", { Median: model.figures.median, Range: model.figures.range }),
});
