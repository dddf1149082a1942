// A linear regressor's summary, for the page and for the command.

import { formatCount, formatPValue, plural } from "../../base/words.ts";
import { normalQuantile, twoSidedTail } from "../../math/distributions.ts";
import type { View } from "../../pipeline/stage.ts";
import { isKnownCourse } from "../convergence.ts";
import { figure } from "../feature/views.ts";
import { redundancyFaults } from "../linear/redundancy.ts";
import { slotName } from "../slot-names.ts";
import { quantileRanks, RESIDUAL_KINDS, type FitSummary, type ResidualKind } from "./fit-summary.ts";
import { coefficientFinder, listedSlots, type LinearRegressor } from "./linear-regressor.ts";

const RESIDUAL_TITLES: Record<ResidualKind, string> = {
  deviance: "Deviance",
  pearson: "Pearson",
  working: "Working",
  response: "Response",
};

export interface Inference {
  fitIntercept: boolean;
  regParam: number;
  /** With a known dispersion, the statistic is normal and not Student's. */
  isDispersionKnown: boolean;
}

export interface Term {
  name: string;
  estimate: number;
  standardError: number;
  t: number;
  p: number;
}

/** The intercept comes last, as in Spark. */
function termsOf(
  model: LinearRegressor,
  slots: number[],
  { fitIntercept, isDispersionKnown }: Inference,
): Term[] {
  const { coefficients, variances, names, summary } = model;
  const coefficientOf = coefficientFinder(coefficients);
  const freedom = isDispersionKnown ? Infinity : (summary?.freedom ?? 0);
  function term(name: string, slot: number, estimate: number): Term {
    const standardError = variances && summary ? Math.sqrt(variances[slot] * summary.dispersion) : Number.NaN;
    const t = estimate / standardError;
    return { name, estimate, standardError, t, p: twoSidedTail(t, freedom) };
  }
  const terms = slots.map((slot) => term(slotName(names, slot), slot, coefficientOf(slot)));
  return fitIntercept
    ? [...terms, term("(Intercept)", coefficients.size, coefficients.intercepts[0])]
    : terms;
}

function coefficientViews(model: LinearRegressor, inference: Inference): View[] {
  const slots = listedSlots(model);
  const terms = termsOf(model, slots, inference);
  if (inference.fitIntercept) terms.unshift(...terms.splice(-1));
  const tested = ["Standard error", inference.isDispersionKnown ? "z" : "t", "p"];
  const rows = terms.map(({ name, estimate, standardError, t, p }) =>
    model.variances ? [name, estimate, figure(standardError), figure(t), formatPValue(p)] : [name, estimate],
  );
  const { size } = model.coefficients;
  const isFittedHere = isKnownCourse(model.course);
  const remarks = [
    slots.length < size &&
      `These are the ${isFittedHere ? "strongest" : "largest"} ${slots.length} of ${plural(size, "feature")}.`,
    !model.variances &&
      isFittedHere &&
      "Standard errors come only with the normal equations, and with no L1 penalty.",
    model.variances &&
      inference.regParam > 0 &&
      "The penalty shrinks the estimates, so take their p-values as rough.",
    ...(inference.regParam > 0
      ? redundancyFaults(model.redundancy, model.names).map(({ message }) => message)
      : []),
  ].filter(Boolean);
  const columns = ["Feature", "Estimate", ...(model.variances ? tested : [])];
  return [{ kind: "table", title: "Coefficients", columns, rows, isWide: true, remark: remarks.join(" ") }];
}

function qqPlot({ rowCount, residuals }: FitSummary, kind: ResidualKind): View {
  const { quantiles, quartiles } = residuals[kind];
  const points = quantileRanks(rowCount)
    .map((rank, step) => ({ x: normalQuantile((rank + 0.5) / rowCount, 0, 1) + 0, y: quantiles[step] + 0 }))
    .filter(({ y }) => Number.isFinite(y));
  const slope = (quartiles[3] - quartiles[1]) / (2 * normalQuantile(0.75, 0, 1));
  const ends = [points[0], points.at(-1)].flatMap((point) => point?.x ?? []);
  const line = ends.map((x) => ({ x, y: (quartiles[1] + quartiles[3]) / 2 + slope * x }));
  return {
    kind: "points",
    title: "Q-Q plot of the residuals",
    subtitle: "Normal residuals would lie on the line.",
    x: "Normal quantile",
    y: `${RESIDUAL_TITLES[kind]} residual`,
    points,
    line: line.filter(({ y }) => Number.isFinite(y)),
  };
}

function residualViews(summary: FitSummary): View[] {
  const rows = RESIDUAL_KINDS.map((kind) => [
    RESIDUAL_TITLES[kind],
    ...summary.residuals[kind].quartiles.map(figure),
  ]);
  const options = RESIDUAL_KINDS.map((kind) => ({
    name: RESIDUAL_TITLES[kind],
    views: [qqPlot(summary, kind)],
  }));
  return [
    {
      kind: "table",
      title: "Residuals",
      columns: ["Kind", "Least", "25%", "Median", "75%", "Largest"],
      rows,
      isWide: true,
    },
    { kind: "choice", title: "Residuals to plot", options },
  ];
}

function fitView(summary: FitSummary, more: Record<string, number>): View {
  const figures = Object.entries({ Dispersion: summary.dispersion, AIC: summary.aic, ...more });
  return {
    kind: "table",
    title: "Fit to the training rows",
    columns: ["Measure", "Value", "Degrees of freedom"],
    rows: [
      ["Null deviance", figure(summary.nullDeviance), formatCount(summary.nullFreedom)],
      ["Residual deviance", figure(summary.deviance), formatCount(summary.freedom)],
      ...figures.map(([name, value]) => [name, figure(value), ""]),
    ],
  };
}

/** `more` are further measures of the fit, by their titles. */
export function summaryViews(
  model: LinearRegressor,
  inference: Inference,
  more: Record<string, number> = {},
): View[] {
  const { summary, strongest, names } = model;
  const bars = strongest[0].map(({ slot, value }) => ({ name: slotName(names, slot), value }));
  const effects: View = { kind: "bars", title: "Effects", measure: "Coefficient × standard deviation", bars };
  return [
    ...coefficientViews(model, inference),
    ...(summary ? [fitView(summary, more)] : []),
    ...(bars.length > 0 ? [effects] : []),
    ...(summary ? residualViews(summary) : []),
  ];
}

export function summaryReport(model: LinearRegressor, inference: Inference): Record<string, unknown> {
  const { summary } = model;
  const coefficients = termsOf(model, listedSlots(model), inference);
  if (!summary) return { coefficients: coefficients.map(({ name, estimate }) => ({ name, estimate })) };
  const { deviance, nullDeviance, dispersion, aic } = summary;
  return {
    coefficients,
    deviance,
    nullDeviance,
    residualDegreeOfFreedom: summary.freedom,
    residualDegreeOfFreedomNull: summary.nullFreedom,
    dispersion,
    aic,
    residuals: Object.fromEntries(RESIDUAL_KINDS.map((kind) => [kind, summary.residuals[kind].quartiles])),
  };
}
