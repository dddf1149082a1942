// Features that add nothing to a linear model: constant ones, and those that follow from others.
import { isRecord } from "../../base/collections.ts";
import type { Fault } from "../../base/problem.ts";
import { joinWords, quote } from "../../base/words.ts";
import { Cholesky } from "../../math/cholesky.ts";
import type { Moments } from "../../math/moments.ts";
import { dot } from "../../math/vectors.ts";
import { slotName, type SlotNames } from "../slot-names.ts";
import { MOST_NORMAL_FEATURES, standardEquations } from "./normal-equations.ts";
import type { ScaledRows } from "./scaled-rows.ts";

/** In standard deviations. A smaller part in a combination is rounding. */
const SMALLEST_PART = 1e-5;
const MOST_NAMED = 4;

export interface Redundancy {
  constant: number[];
  /** Slots that are each a weighted sum of `sources`, and of the intercept if `withIntercept`. */
  collinear: { slot: number; sources: number[]; withIntercept: boolean }[];
}

function collinearIn(
  moments: Moments,
  { slots }: ScaledRows,
  fitIntercept: boolean,
): Redundancy["collinear"] {
  const { factors, matrix } = standardEquations(moments, fitIntercept);
  const width = slots.length;
  const factor = new Cholesky(matrix, width);
  const centre = moments.means.map((mean, place) => mean * factors[place]);
  return factor.dependent
    .filter((place) => factors[place] > 0)
    .map((place) => {
      const parts = factor.solve(matrix.subarray(place * width, (place + 1) * width));
      return {
        slot: slots[place],
        sources: [...slots].filter((_, other) => Math.abs(parts[other]) > SMALLEST_PART),
        withIntercept: fitIntercept && Math.abs(centre[place] - dot(parts, centre)) > SMALLEST_PART,
      };
    });
}

/** Without moments, only the constant features are found. In a wide vector, unused slots are no surprise. */
export function findRedundancy(rows: ScaledRows, moments: Moments | null, fitIntercept: boolean): Redundancy {
  const varying = new Set(rows.slots.filter((_, place) => rows.spreads[place] > 0));
  const suspects = rows.size <= MOST_NORMAL_FEATURES ? Array(rows.size).keys() : rows.slots;
  return {
    constant: [...suspects].filter((slot) => !varying.has(slot)),
    collinear: moments ? collinearIn(moments, rows, fitIntercept) : [],
  };
}

export function isRedundancy(value: unknown): value is Redundancy {
  const areSlots = (list: unknown): boolean => Array.isArray(list) && list.every(Number.isInteger);
  return (
    isRecord(value) &&
    areSlots(value.constant) &&
    Array.isArray(value.collinear) &&
    value.collinear.every((each) => isRecord(each) && areSlots([each.slot]) && areSlots(each.sources))
  );
}

export function slotsToName({ constant, collinear }: Redundancy): number[] {
  const named = collinear
    .slice(0, MOST_NAMED)
    .flatMap(({ slot, sources }) => [slot, ...sources.slice(0, MOST_NAMED)]);
  return [...constant.slice(0, MOST_NAMED), ...named];
}

export function redundancyFaults({ constant, collinear }: Redundancy, names: SlotNames): Fault[] {
  const list = (slots: number[]): string =>
    joinWords(
      slots.map((slot) => quote(slotName(names, slot))),
      "and",
      MOST_NAMED,
    );
  const faults: Fault[] = [];
  if (constant.length > 0) {
    const isOne = constant.length === 1;
    faults.push({
      message: `${list(constant)} ${isOne ? "is" : "are"} the same in every training row, so ${isOne ? "its coefficient is" : "their coefficients are"} 0.`,
      advice: `Leave ${isOne ? "it" : "them"} out of the features, or add a VarianceThresholdSelector.`,
    });
  }
  if (collinear.length > 0) {
    const sentences = collinear
      .slice(0, MOST_NAMED)
      .map(({ slot, sources }) => `${list([slot])} follows from ${list(sources)}.`);
    const rest = collinear.length - sentences.length;
    faults.push({
      message: `Some features are collinear. ${sentences.join(" ")}${rest > 0 ? ` So do ${rest} more from others.` : ""}`,
      advice:
        "The predictions hold, but the rows cannot tell these coefficients apart. Leave one of each set out, " +
        'or set regParam above 0. A OneHotEncoder leaves one out once its indexer\'s handleInvalid is "error".',
    });
  }
  return faults;
}
