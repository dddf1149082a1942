// Rows as points, and their distances to centres.
import { dot, scale } from "../math/vectors.ts";
import type { PackedRows } from "../table/packed-rows.ts";

export interface Points extends PackedRows {
  /** Null where every row counts once. */
  weights: Float64Array | null;
  /** By row. */
  lengths: Float64Array;
}

export interface Centre {
  /** By the places of the points. */
  values: Float64Array;
  /** The sum of the squares of its values in slots that no point has. */
  outside: number;
  /** Its whole length, squared. */
  square: number;
}

/** A squared Euclidean distance, or 1 minus the cosine. */
export type Cost = (points: Points, row: number, centre: Centre) => number;

export function pointsOf(rows: PackedRows, weights: Float64Array | null): Points {
  const { offsets, values } = rows;
  const lengths = new Float64Array(rows.rowCount);
  for (let row = 0; row < lengths.length; row++) {
    let square = 0;
    for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) square += values[entry] * values[entry];
    lengths[row] = Math.sqrt(square);
  }
  return { ...rows, weights, lengths };
}

export function centreOf(values: Float64Array, outside = 0): Centre {
  return { values, outside, square: dot(values, values) + outside };
}

export function addPoint(
  { offsets, places, values }: PackedRows,
  row: number,
  factor: number,
  sum: Float64Array,
): void {
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
    sum[places[entry]] += factor * values[entry];
}

export function pointDot({ offsets, places, values }: PackedRows, row: number, vector: Float64Array): number {
  let total = 0;
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++)
    total += values[entry] * vector[places[entry]];
  return total;
}

export function centreAt(points: Points, row: number): Centre {
  const values = new Float64Array(points.slots.length);
  addPoint(points, row, 1, values);
  return centreOf(values);
}

export const squaredDistance: Cost = ({ offsets, places, values }, row, centre) => {
  const position = centre.values;
  const from = offsets[row] | 0;
  const to = offsets[row + 1] | 0;
  let total = 0;
  if (to - from === position.length) {
    for (let place = 0; place < position.length; place++) {
      const gap = values[from + place] - position[place];
      total += gap * gap;
    }
    return total + centre.outside;
  }
  let covered = 0;
  for (let entry = from; entry < to; entry++) {
    const there = position[places[entry]];
    total += (values[entry] - there) * (values[entry] - there);
    covered += there * there;
  }
  return total + Math.max(0, centre.square - covered);
};

export const cosineDistance: Cost = (points, row, centre) =>
  1 - pointDot(points, row, centre.values) / Math.sqrt(centre.square) / points.lengths[row];

/** The weighted sums of the rows in each cluster. With `isCosine`, each row is first cut to a length of 1. */
export class ClusterSums {
  readonly sums: Float64Array[];
  readonly weights: Float64Array;
  readonly sizes: Float64Array;

  constructor(
    private readonly points: Points,
    count: number,
    private readonly isCosine = false,
  ) {
    this.sums = Array.from({ length: count }, () => new Float64Array(points.slots.length));
    this.weights = new Float64Array(count);
    this.sizes = new Float64Array(count);
  }

  add(row: number, cluster: number, weight = this.points.weights?.[row] ?? 1): void {
    addPoint(
      this.points,
      row,
      this.isCosine ? weight / this.points.lengths[row] : weight,
      this.sums[cluster],
    );
    this.weights[cluster] += weight;
    this.sizes[cluster]++;
  }

  mean(cluster: number): Centre {
    const values = this.sums[cluster].slice();
    if (this.weights[cluster] > 0) scale(values, 1 / this.weights[cluster]);
    return centreOf(values);
  }

  /** The mean, at a length of 1 for cosines. */
  centre(cluster: number): Centre {
    return this.isCosine ? toUnitLength(this.mean(cluster)) : this.mean(cluster);
  }
}

export function toUnitLength({ values, square }: Centre): Centre {
  return centreOf(values.map((value) => (square > 0 ? value / Math.sqrt(square) : 0)));
}

/** The first of the nearest. */
export function nearest(points: Points, row: number, centres: readonly Centre[], cost: Cost): number {
  let best = 0;
  let least = Infinity;
  for (let index = 0; index < centres.length; index++) {
    const value = cost(points, row, centres[index]);
    if (!(value < least)) continue;
    least = value;
    best = index;
  }
  return best;
}
