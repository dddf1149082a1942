// The four kinds of naive Bayes, as the logarithm of a value's likelihood in a class.
import { sum } from "../../base/collections.ts";
import { placeFinder } from "../../table/packed-rows.ts";
import type { FeatureRow } from "../feature-rows.ts";
import { classTotals, placeTotals, placeVariances, type Tallies } from "./class-tallies.ts";

export const MODEL_TYPES = ["multinomial", "complement", "bernoulli", "gaussian"] as const;
export type ModelType = (typeof MODEL_TYPES)[number];

/** Of the largest variance. Spark adds it to each. */
const VARIANCE_SHARE = 1e-9;
/** A term beyond this would take digits with it when it is subtracted again. */
const STEEP = 1000;

/** `cell` is -1 where the class never had the slot, and `place` is -1 where none had. */
export type Likelihood = (value: number, owner: number, cell: number, place: number) => number;

/** Without smoothing, what was never seen is impossible, even in a class that saw nothing. */
export function logShare(part: number, whole: number): number {
  return part > 0 ? Math.log(part) - Math.log(whole) : -Infinity;
}

function multinomial(tallies: Tallies, smoothing: number): Likelihood {
  const wholes = classTotals(tallies).map((total) => total + tallies.size * smoothing);
  const seen = tallies.sums.map((part, cell) => logShare(part + smoothing, wholes[tallies.owners[cell]]));
  const unseen = wholes.map((whole) => logShare(smoothing, whole));
  return (value, owner, cell) => (value === 0 ? 0 : value * (cell < 0 ? unseen[owner] : seen[cell]));
}

/** How unlike a value is to all the other classes. */
function complement(tallies: Tallies, smoothing: number): Likelihood {
  const { offsets, sums, size } = tallies;
  const byClass = classTotals(tallies);
  const all = sum(byClass);
  const wholes = byClass.map((total) => Math.log(all - total + size * smoothing));
  const totals = placeTotals(tallies);
  const ofCells = new Float64Array(sums.length);
  for (let place = 0; place < totals.length; place++) {
    for (let cell = offsets[place]; cell < offsets[place + 1]; cell++)
      ofCells[cell] = Math.log(totals[place] - sums[cell] + smoothing);
  }
  const ofPlaces = totals.map((total) => Math.log(total + smoothing));
  const ofNone = Math.log(smoothing);
  return (value, owner, cell, place) => {
    if (value === 0) return 0;
    const ofPlace = place < 0 ? ofNone : ofPlaces[place];
    const part = cell < 0 ? ofPlace : ofCells[cell];
    return part === -Infinity ? Infinity : value * (wholes[owner] - part);
  };
}

function bernoulli({ owners, sums, weights }: Tallies, smoothing: number): Likelihood {
  const share = (owner: number, part: number): number =>
    logShare(part + smoothing, weights[owner] + 2 * smoothing);
  // Each pair is for 0 and for 1.
  const seen = [
    sums.map((part, cell) => share(owners[cell], weights[owners[cell]] - part)),
    sums.map((part, cell) => share(owners[cell], part)),
  ];
  const unseen = [
    weights.map((weight, owner) => share(owner, weight)),
    weights.map((_, owner) => share(owner, 0)),
  ];
  return (value, owner, cell) => (cell < 0 ? unseen[value | 0][owner] : seen[value | 0][cell]);
}

/** By cell. Where a class never had a slot, the mean is 0 and the variance is `least`. */
export function bellCurves(tallies: Tallies): {
  means: Float64Array;
  variances: Float64Array;
  least: number;
} {
  const { owners, sums, squares, weights } = tallies;
  const largest = placeVariances(tallies).reduce((most, variance) => Math.max(most, variance), 0);
  const least = VARIANCE_SHARE * (largest || 1);
  const means = sums.map((total, cell) => total / weights[owners[cell]]);
  const variances = squares.map((square, cell) => least + square / weights[owners[cell]]);
  return { means, variances, least };
}

/** As in Spark, without the term in 2π. */
function gaussian(tallies: Tallies): Likelihood {
  const { means, variances, least } = bellCurves(tallies);
  const logs = variances.map(Math.log);
  const logOfLeast = Math.log(least);
  return (value, _owner, cell) =>
    cell < 0
      ? -(value ** 2 / least + logOfLeast) / 2
      : -((value - means[cell]) ** 2 / variances[cell] + logs[cell]) / 2;
}

export const LIKELIHOODS: Record<ModelType, (tallies: Tallies, smoothing: number) => Likelihood> = {
  multinomial,
  complement,
  bernoulli,
  gaussian,
};

/** Writes a row's score for each class to `out`, from `first` on. */
export type Scorer = (features: FeatureRow, out: Float64Array, first: number) => void;

/**
 * A row's score is that of a row of zeros, corrected for its non-zeros.
 * Cells in which a zero is most unlikely are added row by row. They are few, since most rows have a value there.
 */
export function scorerFor(
  tallies: Pick<Tallies, "size" | "slots" | "offsets" | "owners">,
  likelihood: Likelihood,
  priors: Float64Array,
): Scorer {
  const { size, slots, offsets, owners } = tallies;
  const classCount = priors.length;
  const placeOf = placeFinder(slots, size);
  const unseenZeros = priors.map((prior, owner) => (prior === -Infinity ? 0 : likelihood(0, owner, -1, -1)));
  const zeros = Float64Array.from(owners, (owner, cell) => likelihood(0, owner, cell, -1));
  const steep: { cell: number; zero: number }[] = [];
  const cellCounts = new Float64Array(classCount);
  const bases = priors.slice();
  for (let cell = 0; cell < zeros.length; cell++) {
    if (zeros[cell] < -STEEP) {
      steep.push({ cell, zero: zeros[cell] });
      zeros[cell] = 0;
    }
    cellCounts[owners[cell]]++;
    bases[owners[cell]] += zeros[cell];
  }
  for (let owner = 0; owner < classCount; owner++)
    bases[owner] += (size - cellCounts[owner]) * unseenZeros[owner];

  const lastMet = new Int32Array(owners.length);
  let rowsScored = 0;
  return (features, out, first) => {
    rowsScored++;
    out.set(bases, first);
    for (let entry = 0; entry < features.count; entry++) {
      const value = features.values[entry];
      const place = placeOf(features.slots[entry]);
      let cell = place < 0 ? 0 : offsets[place];
      const end = place < 0 ? 0 : offsets[place + 1];
      for (let owner = 0; owner < classCount; owner++) {
        if (cell < end && owners[cell] === owner) {
          out[first + owner] += likelihood(value, owner, cell, place) - zeros[cell];
          lastMet[cell++] = rowsScored;
        } else if (priors[owner] > -Infinity) {
          out[first + owner] += likelihood(value, owner, -1, place) - unseenZeros[owner];
        }
      }
    }
    for (const { cell, zero } of steep) {
      if (lastMet[cell] !== rowsScored) out[first + owners[cell]] += zero;
    }
  };
}
