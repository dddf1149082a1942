import { rowsWhere } from "../base/collections.ts";
import { XorShiftRandom } from "../math/random.ts";
import { rowsByGroup, type Groups } from "../stats/groups.ts";

/** Spark's `rand(seed)`, on one partition. */
export function drawsFor(count: number, seed: number): Float64Array {
  const random = new XorShiftRandom(seed);
  return new Float64Array(count).map(() => random.nextDouble());
}

export function shuffledRows(count: number, seed: number): Uint32Array {
  const draws = drawsFor(count, seed);
  return Uint32Array.from(draws.keys()).toSorted((left, right) => draws[left] - draws[right]);
}

/** Parts the rows, in their order, into those with the `quota` smallest draws of their group, and the rest. */
export function drawByGroup(
  groups: Groups,
  seed: number,
  quota: (group: number, size: number) => number,
): { inside: Uint32Array; outside: Uint32Array } {
  const { groupOf, firstRows } = groups;
  const draws = drawsFor(groupOf.length, seed);
  const { rows, starts } = rowsByGroup(groups);
  const grouped = Float64Array.from(rows, (row) => draws[row]);
  const bounds = Float64Array.from(firstRows, (_, group) => {
    const own = grouped.subarray(starts[group], starts[group + 1]);
    return own.toSorted()[quota(group, own.length)] ?? 1;
  });
  const isInside = (row: number): boolean => draws[row] < bounds[groupOf[row]];
  return {
    inside: rowsWhere(draws.length, isInside),
    outside: rowsWhere(draws.length, (row) => !isInside(row)),
  };
}
