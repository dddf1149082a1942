import { lowerBound, rowRange, sum } from "../base/collections.ts";
import { CHUNK_ROWS, type Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { formatCount, plural, quote } from "../base/words.ts";
import { XorShiftRandom } from "../math/random.ts";
import { rddSample } from "../math/sampling.ts";
import { rowTaker, type VectorColumn } from "../table/column.ts";
import type { Slot } from "../table/schema.ts";
import { readSlot } from "../table/vector.ts";
import { findThresholds } from "./thresholds.ts";
import { splitArity } from "./tree.ts";

const SMALLEST_SAMPLE = 10_000;

export interface Examples {
  features: VectorColumn;
  slots: Slot[];
  labels: Float64Array;
  weights: Float64Array | null;
  /** Rows past this many are for validation: they are binned, but never learned from. */
  trainingCount: number;
}

/** All that a worker needs to grow trees. Shared by every candidate with the same `maxBins` and seed. */
export interface BinnedRows {
  /** Row-major: feature f of row r is in bin `bins[r * slots.length + f]`. A category is its own bin. */
  bins: Uint8Array | Uint32Array;
  binCounts: Uint32Array;
  /** By feature: the upper edge of each bin but the last, or null where the feature is categorical. */
  thresholds: (Float64Array | null)[];
  slots: Slot[];
  labels: Float64Array;
  weights: Float64Array | null;
  trainingCount: number;
  trainingWeight: number;
}

function requireRoomForCategories(slots: Slot[], maxBins: number, rowCount: number): void {
  const widest = slots.reduce((most, slot) => (splitArity(slot) > splitArity(most) ? slot : most));
  const arity = splitArity(widest);
  const has = `${quote(widest.name)} has ${formatCount(arity)} categories`;
  if (arity > maxBins) {
    throw new Problem(`${has}, but maxBins is ${maxBins}.`, `Raise maxBins to at least ${arity}.`, {
      param: "maxBins",
      fixes: [{ kind: "param", label: `Set maxBins to ${arity}`, param: "maxBins", value: arity }],
    });
  }
  if (arity > rowCount) {
    throw new Problem(
      `${has}, with only ${plural(rowCount, "row")} to learn from.`,
      "Use more rows, or leave it out.",
    );
  }
}

async function chooseThresholds(
  { features, slots, weights, trainingCount }: Examples,
  trainingWeight: number,
  binCount: number,
  seed: number,
  pace: Pace,
): Promise<(Float64Array | null)[]> {
  const fraction = Math.min(1, Math.max(binCount * binCount, SMALLEST_SAMPLE) / trainingCount);
  const rows =
    fraction < 1
      ? rddSample(trainingCount, fraction, new XorShiftRandom(seed).nextInt())
      : rowRange(0, trainingCount);
  const sampled = rowTaker(rows)(features);
  const sample = {
    values: new Float64Array(rows.length),
    weights: weights && Float64Array.from(rows, (row) => weights[row]),
    expectedWeight: fraction * trainingWeight,
  };

  const thresholds: (Float64Array | null)[] = [];
  for (const [index, slot] of slots.entries()) {
    await pace.checkpoint();
    const isCategorical = splitArity(slot) > 0;
    if (!isCategorical) readSlot(sampled, index, 0, rows.length, sample.values);
    thresholds.push(isCategorical ? null : findThresholds(sample, binCount));
  }
  return thresholds;
}

function notFinite(value: number, { name }: Slot): Problem {
  if (!Number.isNaN(value)) {
    return new Problem(
      `${quote(name)} has infinite values, which trees cannot learn from.`,
      "Leave that column out, or mend those rows in the file.",
    );
  }
  return new Problem(
    `${quote(name)} has missing values, which trees cannot learn from.`,
    'Leave that column out, or set handleInvalid to "skip" on the VectorAssembler to drop those rows.',
  );
}

function writeBins(
  binned: BinnedRows,
  feature: number,
  start: number,
  end: number,
  values: Float64Array,
): void {
  const { bins } = binned;
  const width = binned.slots.length;
  const thresholds = binned.thresholds[feature];
  let previous = Number.NaN;
  let bin = 0;
  for (let row = start; row < end; row++) {
    const value = values[row - start];
    if (value !== previous) {
      if (!Number.isFinite(value)) throw notFinite(value, binned.slots[feature]);
      bin = thresholds ? lowerBound(thresholds, value, 0, thresholds.length) : value | 0;
      previous = value;
    }
    bins[row * width + feature] = bin;
  }
}

export async function binRows(
  examples: Examples,
  maxBins: number,
  seed: number,
  pace: Pace,
): Promise<BinnedRows> {
  const { features, slots, labels, weights, trainingCount } = examples;
  requireRoomForCategories(slots, maxBins, trainingCount);
  const trainingWeight = weights ? sum(weights.subarray(0, trainingCount)) : trainingCount;
  const thresholds = await chooseThresholds(
    examples,
    trainingWeight,
    Math.min(maxBins, trainingCount),
    seed,
    pace,
  );
  const binCounts = Uint32Array.from(thresholds, (edges, feature) =>
    edges ? edges.length + 1 : splitArity(slots[feature]),
  );

  const size = labels.length * slots.length;
  const bins = binCounts.every((count) => count <= 256) ? new Uint8Array(size) : new Uint32Array(size);
  const binned = { bins, binCounts, thresholds, slots, labels, weights, trainingCount, trainingWeight };
  const values = new Float64Array(Math.min(labels.length, CHUNK_ROWS));
  const chunkRows = Math.min(CHUNK_ROWS, Math.ceil((16 * CHUNK_ROWS) / slots.length));
  const binChunk = (start: number, end: number): void => {
    for (const feature of slots.keys()) {
      readSlot(features, feature, start, end, values);

      writeBins(binned, feature, start, end, values);
    }
  };
  await pace.inChunks(labels.length, binChunk, chunkRows);
  return binned;
}
