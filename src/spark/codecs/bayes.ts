// Naive Bayes. Kindling keeps counts, and Spark the logarithms or the bell curves that follow from them.
import { Problem } from "../../base/problem.ts";
import { quote } from "../../base/words.ts";
import { ensure } from "../../formats/common/binary.ts";
import { cellAt } from "../../stages/classification/class-tallies.ts";
import { bellCurves, LIKELIHOODS, type ModelType } from "../../stages/classification/likelihoods.ts";
import { logPriors, type NaiveBayes } from "../../stages/classification/naive-bayes.ts";
import { savedEvidence, type SavedBayes } from "../../stages/classification/saved-bayes.ts";
import { rankedSlots } from "../../stages/ranking.ts";
import { placeFinder } from "../../table/packed-rows.ts";
import { classesRead, namesRead, oneRow, type Codec } from "../codec.ts";
import {
  allSlots,
  asMatrix,
  asVector,
  byColumns,
  denseMatrix,
  denseVector,
  MATRIX,
  VECTOR,
  zeros,
} from "../linalg.ts";

type Figures = Omit<SavedBayes, "classes" | "names">;

function figuresOf(model: NaiveBayes): Figures {
  const { classes, modelType, smoothing, tallies } = model;
  const empty = classes.counts.indexOf(0);
  if (modelType === "complement" && empty >= 0)
    throw new Problem(
      `The class ${quote(classes.names[empty])} had no training rows, and Spark's complement kind could predict it.`,
      'Give the label a StringIndexer of its own, with handleInvalid "error", and fit again.',
    );
  const { size, slots } = tallies;
  const classCount = classes.names.length;
  function each(figureOf: (owner: number, cell: number, place: number) => number): Float64Array {
    return zeros((slots.length + 1) * classCount).map((_, at) => {
      const [place, owner] = [Math.floor(at / classCount), at % classCount];
      return place < slots.length
        ? figureOf(owner, cellAt(tallies, place, owner), place)
        : figureOf(owner, -1, -1);
    });
  }
  const common = { modelType, size, slots, pi: logPriors(model) };
  if (modelType === "gaussian") {
    const { means, variances, least } = bellCurves(tallies);
    return {
      ...common,
      theta: each((_, cell) => means[cell] ?? 0),
      sigma: each((_, cell) => variances[cell] ?? least),
    };
  }
  const likelihood = LIKELIHOODS[modelType](tallies, smoothing);
  return { ...common, theta: each((...where) => likelihood(1, ...where)), sigma: zeros(0) };
}

/** A row for each class. */
function matrixOf({ size, slots, pi }: Figures, figures: Float64Array): object {
  if (figures.length === 0) return denseMatrix(0, 0, []);
  const placeOf = placeFinder(slots, size);
  const byClass = zeros(pi.length * size).map((_, at) => {
    const place = placeOf(at % size);
    return figures[(place < 0 ? slots.length : place) * pi.length + Math.floor(at / size)];
  });
  return denseMatrix(pi.length, size, byClass);
}

/** Of hashed words most slots were never seen, and have the same figures. Finds one of the commonest kind. */
function usualSlot(columnOf: (slot: number) => Float64Array, candidates: Int32Array): number | undefined {
  const counts = new Map<number, number>();
  let [usual, most]: [number | undefined, number] = [undefined, 0];
  for (const slot of candidates) {
    const key = columnOf(slot).reduce((hash, figure) => 1.1 * hash + figure, 0);
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    if (count > most) [usual, most] = [slot, count];
  }
  return usual;
}

/** From figures slot by slot. Only the slots that differ from the usual one are listed. */
function listed(
  size: number,
  classCount: number,
  theta: Float64Array,
  sigma: Float64Array,
): Pick<Figures, "slots" | "theta" | "sigma"> {
  const columnOf = (slot: number, figures = theta): Float64Array =>
    figures.subarray(slot * classCount, (slot + 1) * classCount);
  // A bell curve away from 0 must be listed, or the scorer would lose digits over it.
  const candidates = allSlots(size).filter((slot) => sigma.length === 0 || !columnOf(slot).some(Boolean));
  const usual = usualSlot(columnOf, candidates);
  const isUsual = (slot: number, figures: Float64Array): boolean =>
    usual !== undefined &&
    columnOf(slot, figures).every((figure, at) => figure === figures[usual * classCount + at]);
  const slots = allSlots(size).filter((slot) => !isUsual(slot, theta) || !isUsual(slot, sigma));
  const kept = (figures: Float64Array): Float64Array =>
    Float64Array.from([...slots, usual ?? 0].flatMap((slot) => [...columnOf(slot, figures)]));
  return { slots, theta: kept(theta), sigma: kept(sigma) };
}

export const naiveBayes: Codec<NaiveBayes | SavedBayes> = {
  async read(reading) {
    const row = await reading.folder.onlyRow();
    const [pi, theta, sigma] = [asVector(row.pi), asMatrix(row.theta), asMatrix(row.sigma)];
    const size = theta.columnCount;
    ensure(theta.rowCount === pi.length);
    const model = {
      classes: classesRead(reading, pi.length),
      modelType: reading.params.modelType as ModelType,
      size,
      pi,
      ...listed(size, pi.length, byColumns(theta), byColumns(sigma)),
      names: {},
    };
    return { ...model, names: namesRead(reading, size, rankedSlots(savedEvidence(model))) };
  },
  write(model) {
    const figures = "tallies" in model ? figuresOf(model) : model;
    return oneRow(
      { pi: VECTOR, theta: MATRIX, sigma: MATRIX },
      {
        pi: denseVector(figures.pi),
        theta: matrixOf(figures, figures.theta),
        sigma: matrixOf(figures, figures.sigma),
      },
    );
  },
};
