// Means and covariances of sparse rows.
import type { PackedRows } from "../table/packed-rows.ts";

/** All are by place, weighted, and divided by the total weight. */
export interface Moments {
  totalWeight: number;
  means: Float64Array;
  /** A row for each place. */
  covariances: Float64Array;
  labelMean: number;
  labelVariance: number;
  withLabel: Float64Array;
}

/** By place, a value to measure from, so that large and constant columns lose no digits. It is 0 for a column with zeros. */
function originsOf({ rowCount, offsets, places, values, slots }: PackedRows, row: number): Float64Array {
  const counts = new Uint32Array(slots.length);
  for (let entry = 0; entry < places.length; entry++) counts[places[entry]]++;
  const origins = new Float64Array(slots.length);
  for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
    if (counts[places[entry]] === rowCount) origins[places[entry]] = values[entry];
  }
  return origins;
}

/** Takes the rows a range at a time, so that a caller can pause between them. */
export class MomentSums {
  private readonly origins: Float64Array;
  private readonly labelOrigin: number;
  private readonly sums: Float64Array;
  private readonly products: Float64Array;
  private readonly labelProducts: Float64Array;
  private totalWeight = 0;
  private labelSum = 0;
  private labelSquares = 0;

  constructor(
    private readonly rows: PackedRows,
    private readonly labels: Float64Array | null = null,
    private readonly weights: Float64Array | null = null,
  ) {
    const width = rows.slots.length;
    const firstRow = Math.max(0, weights?.findIndex((weight) => weight > 0) ?? 0);
    this.origins = originsOf(rows, firstRow);
    this.labelOrigin = labels?.[firstRow] ?? 0;
    this.sums = new Float64Array(width);
    this.labelProducts = new Float64Array(width);
    this.products = new Float64Array(width * width);
  }

  add(start: number, end: number): this {
    const { origins, sums, products, labelProducts, labels, weights } = this;
    const { offsets, places, values } = this.rows;
    const width = sums.length;
    const shifted = new Float64Array(width);
    for (let row = start; row < end; row++) {
      const weight = weights ? weights[row] : 1;
      const label = labels ? labels[row] - this.labelOrigin : 0;
      this.totalWeight += weight;
      this.labelSum += weight * label;
      this.labelSquares += weight * label * label;
      const from = offsets[row] | 0;
      const count = (offsets[row + 1] - from) | 0;
      for (let at = 0; at < count; at++) {
        const place = places[from + at];
        shifted[at] = values[from + at] - origins[place];
        const weighted = weight * shifted[at];
        sums[place] += weighted;
        labelProducts[place] += weighted * label;
        const first = Math.imul(place, width);
        for (let other = 0; other <= at; other++)
          products[first + places[from + other]] += weighted * shifted[other];
      }
    }
    return this;
  }

  finish(): Moments {
    const { totalWeight, origins } = this;
    const width = origins.length;
    const means = this.sums.map((total) => total / totalWeight);
    const labelMean = this.labelSum / totalWeight;
    const covariances = new Float64Array(width * width);
    for (let row = 0; row < width; row++) {
      for (let column = 0; column <= row; column++) {
        const value = this.products[row * width + column] / totalWeight - means[row] * means[column];
        covariances[row * width + column] = row === column ? Math.max(0, value) : value;
        if (row !== column) covariances[column * width + row] = value;
      }
    }
    return {
      totalWeight,
      means: means.map((mean, place) => mean + origins[place]),
      covariances,
      labelMean: labelMean + this.labelOrigin,
      labelVariance: Math.max(0, this.labelSquares / totalWeight - labelMean * labelMean),
      withLabel: this.labelProducts.map((total, place) => total / totalWeight - means[place] * labelMean),
    };
  }
}

export function momentsOf(
  rows: PackedRows,
  labels: Float64Array | null,
  weights: Float64Array | null,
): Moments {
  return new MomentSums(rows, labels, weights).add(0, rows.rowCount).finish();
}

export function deviationsOf({ means, covariances }: Moments): Float64Array {
  return means.map((_, place) => Math.sqrt(covariances[place * means.length + place]));
}
