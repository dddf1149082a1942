import { EigenvalueDecomposition } from "ml-matrix";

export interface Eigenpair {
  value: number;
  /** Of length 1, with its largest entry positive. */
  vector: Float64Array;
}

function pointingUp(vector: number[]): Float64Array {
  const largest = vector.reduce((most, entry) => (Math.abs(entry) > Math.abs(most) ? entry : most), 0);
  return Float64Array.from(vector, (entry) => (largest < 0 ? -entry : entry));
}

/** Of a symmetric matrix of `size` rows, with the largest value first. */
export function eigenpairs(matrix: Float64Array, size: number): Eigenpair[] {
  const rows = Array.from({ length: size }, (_, row) => [...matrix.subarray(row * size, (row + 1) * size)]);
  const { realEigenvalues, eigenvectorMatrix } = new EigenvalueDecomposition(rows, { assumeSymmetric: true });
  return realEigenvalues
    .map((value, column) => ({ value, vector: pointingUp(eigenvectorMatrix.getColumn(column)) }))
    .toReversed();
}
