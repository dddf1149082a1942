// Kolmogorov-Smirnov tests, which measure the widest gap between two cumulative distributions.
import { Matrix } from "ml-matrix";
import { logGamma } from "../../math/distributions.ts";

/** Up to here Spark's p-value is exact, and beyond it Pelz and Good's. No library has that pair. */
const LARGEST_EXACT_SAMPLE = 140;
const MOST_LATTICE_POINTS = 25_000_000;

export interface Widest {
  statistic: number;
  /** Where the gap is widest. */
  at: number;
}

/** The widest gap between two samples, in units of 1 / (left × right). */
export interface Lead {
  lead: number;
  at: number;
}

/** By Durbin's matrix, as Marsaglia, Tsang and Wang (2003) give it. */
function exactBelow(gap: number, size: number): number {
  const steps = Math.ceil(size * gap);
  const order = 2 * steps - 1;
  const slack = steps - size * gap;
  const matrix = new Matrix(order, order);
  for (let row = 0; row < order; row++) {
    for (let column = 0; column <= Math.min(row + 1, order - 1); column++) {
      const span = row - column + 1;
      const [isFirst, isLast] = [column === 0, row === order - 1];
      const corner = isFirst && isLast ? Math.max(0, 2 * slack - 1) ** order : 0;
      matrix.set(
        row,
        column,
        (1 - (Number(isFirst) + Number(isLast)) * slack ** span + corner) / Math.exp(logGamma(span + 1)),
      );
    }
  }
  let vector = Matrix.zeros(order, 1).set(steps - 1, 0, 1);
  for (let step = 1; step <= size; step++) vector = matrix.mmul(vector).mul(step / size);
  return vector.get(steps - 1, 0);
}

/** Pelz and Good (1976), as Simard and L'Ecuyer (2011) give it. */
function approximateBelow(gap: number, size: number): number {
  const z = Math.sqrt(size) * gap;
  const z2 = z * z;
  const terms = [0, 0, 0, 0];
  for (let step = 0; step < 5 + 5 * z; step++) {
    const half = (Math.PI * (step + 0.5)) ** 2;
    const whole = (Math.PI * (step + 1)) ** 2;
    const [atHalf, atWhole] = [half, whole].map((square) => Math.exp(-square / (2 * z2)));
    const second = 6 * z2 ** 3 + 2 * z2 ** 2 + half * (2 * z2 ** 2 - 5 * z2) + half ** 2 * (1 - 2 * z2);
    const third =
      half ** 3 * (5 - 30 * z2) +
      half ** 2 * (212 * z2 ** 2 - 60 * z2) +
      half * (135 * z2 ** 2 - 96 * z2 ** 3) -
      30 * z2 ** 3 -
      90 * z2 ** 4;
    terms[0] += (2 * atHalf) / z;
    terms[1] += ((half - z2) * atHalf) / (3 * z ** 4);
    terms[2] += (second * atHalf) / (36 * z ** 7) - (whole * atWhole) / (18 * z ** 3);
    terms[3] +=
      (third * atHalf) / (3240 * z ** 10) + ((3 * whole * z2 - whole ** 2) * atWhole) / (108 * z ** 6);
  }
  return Math.sqrt(Math.PI / 2) * terms.reduce((total, term, power) => total + term / size ** (power / 2), 0);
}

/** The chance of a gap at least this wide, in a sample of this size. */
export function kolmogorovTail(gap: number, size: number): number {
  if (gap <= 0.5 / size) return 1;
  if (gap >= 1 - 1 / size) return 2 * (1 - gap) ** size;
  // Far out, 1 minus the distribution is only rounding, and the tail's first term is nearer the truth.
  const farTail = 2 * Math.exp(-2 * size * gap * gap);
  if (farTail < 1e-12) return farTail;
  const below =
    size <= LARGEST_EXACT_SAMPLE || gap <= 1 / size ? exactBelow(gap, size) : approximateBelow(gap, size);
  return Math.min(1, Math.max(0, 1 - below));
}

/** At a value where a sample's share steps up from `below` to `upTo`. */
export function gapAt(expected: number, below: number, upTo: number): number {
  return Math.max(expected - below, upTo - expected);
}

export function widestGap(sorted: Float64Array, cdf: (value: number) => number): Widest {
  let widest = { statistic: 0, at: sorted[0] };
  for (const [rank, at] of sorted.entries()) {
    const statistic = gapAt(cdf(at), rank / sorted.length, (rank + 1) / sorted.length);
    if (statistic > widest.statistic) widest = { statistic, at };
  }
  return widest;
}

/** The share of all ways to interleave the samples that ever stray by `lead`, in units of 1 / (left × right). */
function strayingShare(left: number, right: number, lead: number): number {
  const shares = new Float64Array(right + 1);
  for (let across = 0; across <= left; across++) {
    for (let down = across === 0 ? 1 : 0; down <= right; down++) {
      const inherited = (across * shares[down] + (down > 0 ? down * shares[down - 1] : 0)) / (across + down);
      shares[down] = Math.abs(across * right - down * left) >= lead ? 1 : inherited;
    }
  }
  return shares[right];
}

/** Both samples are sorted. */
export function widestLead(left: Float64Array, right: Float64Array): Lead {
  let [across, down, lead, at] = [0, 0, 0, left[0]];
  while (across < left.length && down < right.length) {
    const value = Math.min(left[across], right[down]);
    while (left[across] === value) across++;
    while (right[down] === value) down++;
    const here = Math.abs(across * right.length - down * left.length);
    if (here > lead) [lead, at] = [here, value];
  }
  return { lead, at };
}

/** Takes the sizes of the samples. The p-value takes no account of ties, which makes it too large if there are many. */
export function leadTest({ lead, at }: Lead, left: number, right: number): Widest & { pValue: number } {
  const pairs = left * right;
  const statistic = lead / pairs;
  const pValue =
    pairs <= MOST_LATTICE_POINTS
      ? strayingShare(left, right, lead)
      : kolmogorovTail(statistic, Math.round(pairs / (left + right)));
  return { statistic, at, pValue };
}
