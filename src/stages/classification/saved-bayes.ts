// Naive Bayes as Spark saves it: the figures that it worked out, without the counts behind them.
import { isRecord } from "../../base/collections.ts";
import { isClasses } from "../../pipeline/classes.ts";
import type { View } from "../../pipeline/stage.ts";
import type { Classes } from "../../table/schema.ts";
import { courseWords, UNKNOWN_COURSE } from "../convergence.ts";
import { figure } from "../feature/views.ts";
import { areSlotsOf } from "../linear/coefficients.ts";
import { rankingViews, rankSlots, type Rankings } from "../ranking.ts";
import { isSlotNames, type SlotNames } from "../slot-names.ts";
import { MODEL_TYPES, scorerFor, type Likelihood, type ModelType, type Scorer } from "./likelihoods.ts";

export interface SavedBayes {
  classes: Classes;
  modelType: ModelType;
  size: number;
  slots: Int32Array;
  /** By class, the logarithm of its prior. */
  pi: Float64Array;
  /** Class k of `slots[place]` is at `place * pi.length + k`. One more place, the last, stands for every other slot. */
  theta: Float64Array;
  /** Likewise. Empty unless the kind is gaussian. */
  sigma: Float64Array;
  names: SlotNames;
}

function likelihoodOf({ modelType, theta, sigma }: SavedBayes): (value: number, at: number) => number {
  if (modelType === "gaussian")
    return (value, at) => -((value - theta[at]) ** 2 / sigma[at] + Math.log(sigma[at])) / 2;
  if (modelType === "bernoulli")
    return (value, at) => (value === 0 ? Math.log1p(-Math.exp(theta[at])) : theta[at]);
  return (value, at) => (value === 0 ? 0 : value * theta[at]);
}

export function savedScorer(model: SavedBayes): Scorer {
  const { modelType, size, slots, pi } = model;
  const cellCount = slots.length * pi.length;
  const offsets = new Int32Array(slots.length + 1).map((_, place) => place * pi.length);
  const owners = new Int32Array(cellCount).map((_, cell) => cell % pi.length);
  const logAt = likelihoodOf(model);
  const likelihood: Likelihood = (value, owner, cell) => logAt(value, cell < 0 ? cellCount + owner : cell);
  const priors = modelType === "complement" ? pi.map(() => 0) : pi;
  return scorerFor({ size, slots, offsets, owners }, likelihood, priors);
}

/** How far each class's figure is from the mean of the other classes'. Of two classes, only the second is ranked. */
export function savedEvidence({ slots, pi: { length }, theta }: SavedBayes): Rankings {
  function gap(place: number, owner: number): number {
    let others = 0;
    for (let each = 0; each < length; each++) others += each === owner ? 0 : theta[place * length + each];
    return theta[place * length + owner] - others / (length - 1);
  }
  return length === 2 ? rankSlots(slots, 1, (place) => gap(place, 1)) : rankSlots(slots, length, gap);
}

export function savedBayesViews(model: SavedBayes): View[] {
  const { classes, modelType, pi, names } = model;
  const measure = modelType === "gaussian" ? "Gap between means" : "Log of how much likelier";
  const rows = classes.names.map((name, owner) => [name, figure(100 * Math.exp(pi[owner]))]);
  const priors: View = { kind: "table", title: "Classes", columns: ["Class", "Prior, %"], rows };
  return [
    { kind: "note", text: courseWords(UNKNOWN_COURSE) },
    ...rankingViews([{ title: "Evidence", measure, rankings: savedEvidence(model) }], classes.names, names),
    ...(modelType === "complement" ? [] : [priors]),
  ];
}

export function isSavedBayes(value: unknown): boolean {
  if (!isRecord(value) || !isClasses(value.classes) || !areSlotsOf(value.slots, value.size)) return false;
  const classCount = value.classes.names.length;
  const cellCount = (value.slots.length + 1) * classCount;
  const holds = (list: unknown, count: number): boolean =>
    list instanceof Float64Array && list.length === count && !list.some(Number.isNaN);
  return (
    MODEL_TYPES.some((each) => each === value.modelType) &&
    holds(value.pi, classCount) &&
    holds(value.theta, cellCount) &&
    holds(value.sigma, value.modelType === "gaussian" ? cellCount : 0) &&
    isSlotNames(value.names)
  );
}
