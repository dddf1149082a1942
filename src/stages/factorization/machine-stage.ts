// What the two factorization machines have in common as stages.
import type { Pace } from "../../base/pace.ts";
import { Problem, type Fault } from "../../base/problem.ts";
import { formatNumber, plural, tidy } from "../../base/words.ts";
import { dot } from "../../math/vectors.ts";
import { param } from "../../pipeline/params.ts";
import { featuresCol, predictionCol, seed, weightCol } from "../../pipeline/shared-params.ts";
import type { Likeness, View } from "../../pipeline/stage.ts";
import type { Table } from "../../table/table.ts";
import { courseWords, isKnownCourse, maxIter, objectiveViews, tol } from "../convergence.ts";
import { linearParams, regParam } from "../linear/linear-params.ts";
import { rankedSlots, rankSlots, type Rankings } from "../ranking.ts";
import { nameSlots, slotName } from "../slot-names.ts";
import type { Machine } from "./machine.ts";

const MOST_PAIRS = 15;

export const MACHINE_LIKENESS: Likeness = {
  level: "close",
  note: "The start and every step are Spark's. A long run with large steps magnifies rounding, and is then as good as another seed.",
};

export const machineParams = {
  factorSize: param.integer({
    label: "Factors",
    help: "How many numbers describe each feature. More can tell more kinds of pairs apart.",
    min: 1,
    default: 8,
    worthTrying: [2, 8, 16],
    common: true,
    brief: "{} factors",
  }),
  stepSize: param.number({
    label: "Step size",
    help: "How far each iteration moves. Smaller is steadier, and needs more iterations.",
    above: 0,
    default: 1,
    worthTrying: [0.01, 0.1, 1],
    common: true,
  }),
  maxIter,
  regParam: { ...regParam, worthTrying: [0, 0.001, 0.01] },
  solver: param.choice({
    label: "Solver",
    help: "With adamW each weight finds its own step size. With gd all share one, which shrinks.",
    options: ["adamW", "gd"],
    default: "adamW",
  }),
  miniBatchFraction: param.number({
    label: "Batch share",
    help: "The share of the rows that each iteration looks at.",
    above: 0,
    max: 1,
    default: 1,
  }),
  initStd: param.number({
    label: "Starting spread",
    help: "The standard deviation of the random factors that it starts from.",
    above: 0,
    default: 0.01,
  }),
  fitLinear: param.flag({
    label: "Linear terms",
    help: "Whether each feature also has a weight of its own.",
    default: true,
    worthTrying: [true, false],
  }),
  fitIntercept: linearParams.fitIntercept,
  tol,
  seed,
  featuresCol,
  weightCol: {
    ...weightCol,
    help: "Spark's factorization machines pass over row weights, so this must stay unset.",
  },
  predictionCol,
};

export function refuseWeights(values: { weightCol: string }): void {
  if (values.weightCol === "") return;
  throw new Problem(
    "weightCol: A factorization machine takes no row weights. Spark passes over them.",
    "Remove it.",
    {
      param: "weightCol",
      fixes: [{ kind: "param", label: "Remove weightCol", param: "weightCol", value: undefined }],
    },
  );
}

export function machineCost({ maxIter: steps, factorSize }: { maxIter: number; factorSize: number }): number {
  return (steps + 1) * factorSize;
}

function factorsAt({ factors, slots }: Machine, place: number): Float64Array {
  const factorSize = factors.length / slots.length;
  return factors.subarray(place * factorSize, (place + 1) * factorSize);
}

function largestWeights({ slots, linear }: Machine): Rankings {
  return rankSlots(slots, 1, (place) => linear[place]);
}

/** The slots with the longest factors, among which the strongest pairs are sought. */
function pairedSlots(machine: Machine): number[] {
  const lengthAt = (place: number): number => dot(factorsAt(machine, place), factorsAt(machine, place));
  return rankedSlots(rankSlots(machine.slots, 1, lengthAt));
}

export function shownSlots(machine: Machine): number[] {
  return [...new Set([...rankedSlots(largestWeights(machine)), ...pairedSlots(machine)])];
}

export async function withSlotNames<M extends Machine>(
  machine: M,
  values: { featuresCol: string },
  table: Table,
  pace: Pace,
): Promise<M> {
  return { ...machine, names: await nameSlots(shownSlots(machine), table, values.featuresCol, pace) };
}

export function machineDoubts({ course: { history } }: Machine, { stepSize }: { stepSize: number }): Fault[] {
  if (!(history[history.length - 1] > history[0])) return [];
  const value = tidy(stepSize / 10);
  return [
    {
      message: "stepSize: The fit ended worse than it began.",
      advice: "Take smaller steps, or scale the features first.",
      param: "stepSize",
      fixes: [{ kind: "param", label: `Set it to ${value}`, param: "stepSize", value }],
    },
  ];
}

export function machineViews(machine: Machine): View[] {
  const { slots, names, intercept, course } = machine;
  const paired = pairedSlots(machine).map((slot) => ({
    name: slotName(names, slot),
    factors: factorsAt(machine, slots.indexOf(slot)),
  }));
  const pairs = paired
    .flatMap((left, index) =>
      paired
        .slice(index + 1)
        .map((right) => ({ name: `${left.name} × ${right.name}`, value: dot(left.factors, right.factors) })),
    )
    .toSorted((left, right) => Math.abs(right.value) - Math.abs(left.value))
    .slice(0, MOST_PAIRS);
  const weights = largestWeights(machine)[0].map(({ slot, value }) => ({
    name: slotName(names, slot),
    value,
  }));
  const charts = [
    { kind: "bars", title: "Linear weights", measure: "Weight", bars: weights },
    { kind: "bars", title: "Strong pairs", measure: "Weight of the product", bars: pairs },
  ] as const;
  const steps = isKnownCourse(course)
    ? `It took ${plural(course.history.length - 1, "iteration")}.`
    : courseWords(course);
  return [
    { kind: "note", text: `${steps} The intercept is ${formatNumber(intercept)}.` },
    ...charts.filter(({ bars }) => bars.length > 0),
    ...objectiveViews(course),
  ];
}
