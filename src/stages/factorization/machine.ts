// A factorization machine: a linear model, plus a weight for each pair of features that is the product of their factors.
import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import type { Course } from "../../math/optimisers/descent.ts";
import { JavaRandom } from "../../math/random.ts";
import { placeFinder } from "../../table/packed-rows.ts";
import type { Table } from "../../table/table.ts";
import { isCourse } from "../convergence.ts";
import { visitFeatures } from "../feature-rows.ts";
import { areSlotsOf } from "../linear/coefficients.ts";
import { isSlotNames, type SlotNames } from "../slot-names.ts";

export interface Start {
  factorSize: number;
  initStd: number;
  seed: number;
}

/** Only the slots that occur in the training rows are kept. */
export interface Machine {
  size: number;
  slots: Int32Array;
  /** `factorSize` for each place. */
  factors: Float64Array;
  linear: Float64Array;
  intercept: number;
  /** The factors of every other slot are this many times those that it started with. */
  decay: number;
  course: Course;
  names: SlotNames;
}

/** For every slot. */
export function firstFactors(size: number, { factorSize, initStd, seed }: Start): Float64Array {
  const random = new JavaRandom(seed);
  return new Float64Array(size * factorSize).map(() => random.nextGaussian() * initStd);
}

export async function machineScores(
  { size, slots, factors, linear, intercept, decay }: Machine,
  settings: Start & { featuresCol: string },
  table: Table,
  pace: Pace,
): Promise<Float64Array> {
  const { factorSize, featuresCol } = settings;
  const placeOf = placeFinder(slots, size);
  const scores = new Float64Array(table.rowCount);
  const sums = new Float64Array(factorSize);
  let untrained: Float64Array | undefined;
  await visitFeatures(table, { featuresCol, size }, pace, (features, row) => {
    let score = intercept;
    sums.fill(0);
    for (let entry = 0; entry < features.count; entry++) {
      const place = placeOf(features.slots[entry]);
      const source = place < 0 ? (untrained ??= firstFactors(size, settings)) : factors;
      const first = (place < 0 ? features.slots[entry] : place) * factorSize;
      const value = features.values[entry] * (place < 0 ? decay : 1);
      if (place >= 0) score += linear[place] * value;
      for (let each = 0; each < factorSize; each++) {
        const term = source[first + each] * value;
        score += term * sums[each];
        sums[each] += term;
      }
    }
    scores[row] = score;
  });
  return scores;
}

export function isMachine(value: unknown, factorSize: number): value is Machine & Record<string, unknown> {
  if (!isRecord(value)) return false;
  const { size, slots, factors, linear } = value;
  return (
    areSlotsOf(slots, size) &&
    linear instanceof Float64Array &&
    linear.length === slots.length &&
    factors instanceof Float64Array &&
    factors.length === slots.length * factorSize &&
    Number.isFinite(value.intercept) &&
    Number.isFinite(value.decay) &&
    isCourse(value.course) &&
    isSlotNames(value.names)
  );
}
