// Alternating least squares. As in Spark, factors are float32 and their equations are double.
import { rowRange } from "../../base/collections.ts";
import { Problem } from "../../base/problem.ts";
import { withArena, type Arena } from "../../math/kernels/arena.ts";
import type { Address } from "../../math/kernels/kernels.ts";
import { solveNonnegative } from "../../math/nonnegative.ts";
import { XorShiftRandom } from "../../math/random.ts";
import { norm } from "../../math/vectors.ts";

const SCRAMBLER = 0x9e3775cd9e3775cdn;

/** The users, or the items. The ratings of the one at place p are those in `[starts[p], starts[p + 1])`. */
export interface Side {
  /** By place, the id that Spark is given. */
  numbers: Int32Array;
  starts: Uint32Array;
  /** By rating, its place on the other side. */
  others: Uint32Array;
  ratings: Float64Array;
}

export interface Settings {
  rank: number;
  maxIter: number;
  regParam: number;
  implicitPrefs: boolean;
  alpha: number;
  nonnegative: boolean;
  numUserBlocks: number;
  numItemBlocks: number;
  seed: number;
}

/** A side in the kernels' memory. */
interface Laid {
  starts: Uint32Array;
  /** By place, how many ratings count toward its penalty. */
  counts: Uint32Array;
  others: Address;
  weights: Address;
  targets: Address;
  factors: Address;
}

/** Scala's byteswap64. */
function scramble(value: bigint): bigint {
  const bytes = new DataView(new ArrayBuffer(8));
  bytes.setBigInt64(0, value * SCRAMBLER);
  return BigInt.asIntN(64, bytes.getBigInt64(0, true) * SCRAMBLER);
}

/** Random and of length 1. Each of Spark's blocks has a generator of its own. */
function firstFactors(
  numbers: Int32Array,
  blockCount: number,
  seed: bigint,
  rank: number,
  stride: number,
): Float64Array {
  const factors = new Float64Array(numbers.length * stride);
  const generators = new Map<number, XorShiftRandom>();
  for (const [place, id] of numbers.entries()) {
    const block = ((id % blockCount) + blockCount) % blockCount;
    const random = generators.get(block) ?? new XorShiftRandom(scramble(seed ^ BigInt(block)));
    generators.set(block, random);
    const factor = factors.subarray(place * stride, place * stride + rank);
    for (let at = 0; at < rank; at++) factor[at] = Math.fround(random.nextGaussian());
    const shrink = Math.fround(1 / Math.fround(norm(factor)));
    for (let at = 0; at < rank; at++) factor[at] = Math.fround(factor[at] * shrink);
  }
  return factors;
}

function lay(
  arena: Arena,
  { starts, others, ratings }: Side,
  factors: Float64Array,
  { implicitPrefs, alpha }: Settings,
): Laid {
  const weights = ratings.map((rating) => (implicitPrefs ? alpha * Math.abs(rating) : 1));
  const targets = implicitPrefs ? ratings.map((rating, at) => (rating > 0 ? 1 + weights[at] : 0)) : ratings;
  const counts = starts
    .subarray(1)
    .map((end, place) =>
      implicitPrefs
        ? ratings.subarray(starts[place], end).filter((rating) => rating > 0).length
        : end - starts[place],
    );
  return {
    starts,
    counts,
    others: arena.copyIn(others),
    weights: arena.copyIn(weights),
    targets: arena.copyIn(targets),
    factors: arena.copyIn(factors),
  };
}

function singular(): Problem {
  return new Problem(
    "regParam: Some users or items have too few ratings to settle their factors without a penalty.",
    "Set regParam above 0, or lower rank.",
    { param: "regParam", fixes: [{ kind: "param", label: "Set it to 0.1", param: "regParam", value: 0.1 }] },
  );
}

/** Returns the function that solves for every factor of one side, given those of the other. */
function solverIn(
  arena: Arena,
  mostPlaces: number,
  stride: number,
  settings: Settings,
): (side: Laid, given: Laid) => void {
  const { rank, regParam, implicitPrefs, nonnegative } = settings;
  const { kernels } = arena;
  const everyone = arena.copyIn(rowRange(0, mostPlaces));
  const ones = arena.copyIn(new Float64Array(mostPlaces).fill(1));
  const matrix = arena.allocate(8 * stride * (stride + 1));
  const right = matrix + 8 * stride * stride;
  // The matrix and then the right side. Nothing is allocated after this, so the view holds.
  const equations = arena.doubles(matrix, stride * (stride + 1));
  const rows = Array.from({ length: rank }, (_, row) =>
    equations.subarray(row * stride, row * stride + rank),
  );

  function solveBounded(ridge: number, out: Address): void {
    for (const [row, values] of rows.entries()) {
      values[row] += ridge;
      for (let column = 0; column < row; column++) rows[column][row] = values[column];
    }
    arena.doubles(out, rank).set(solveNonnegative(rows, arena.doubles(right, rank)).map(Math.fround));
  }

  return ({ starts, counts, others, weights, targets, factors }, given) => {
    equations.fill(0);
    // Under implicit preferences, every pair counts once as a 0.
    if (implicitPrefs)
      kernels.addToEquations(given.factors, stride, everyone, ones, ones, given.counts.length, matrix, right);
    const base = equations.slice().fill(0, stride * stride);
    for (let place = 0; place < counts.length; place++) {
      const first = starts[place];
      const count = starts[place + 1] - first;
      const ridge = regParam * counts[place];
      const out = factors + 8 * stride * place;
      equations.set(base);
      kernels.addToEquations(
        given.factors,
        stride,
        others + 4 * first,
        weights + 8 * first,
        targets + 8 * first,
        count,
        matrix,
        right,
      );
      if (nonnegative) solveBounded(ridge, out);
      else if (!kernels.solveEquations(matrix, right, rank, stride, ridge, out)) throw singular();
    }
  };
}

/** Gives the users' factors and the items', each `rank` to a place. */
export function alternate(
  users: Side,
  items: Side,
  settings: Settings,
  onProgress: (share: number) => void,
): Float64Array[] {
  const { rank, maxIter } = settings;
  const stride = rank + (rank % 2);
  const seeds = new XorShiftRandom(settings.seed);
  return withArena((arena) => {
    const laid = (side: Side, blockCount: number): Laid =>
      lay(arena, side, firstFactors(side.numbers, blockCount, seeds.nextLong(), rank, stride), settings);
    const sides = [laid(users, settings.numUserBlocks), laid(items, settings.numItemBlocks)];
    const solve = solverIn(arena, Math.max(users.numbers.length, items.numbers.length), stride, settings);
    for (let iteration = 1; iteration <= maxIter; iteration++) {
      solve(sides[1], sides[0]);
      solve(sides[0], sides[1]);
      onProgress(iteration / maxIter);
    }
    return sides.map(({ counts, factors }) =>
      arena.doubles(factors, counts.length * stride).filter((_, at) => at % stride < rank),
    );
  });
}
