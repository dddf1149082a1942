// Cholesky's factor of a matrix of second moments, which may be singular.

/** A column follows from those before it where they leave less than this share of its square unexplained. */
const LEAST_PIVOT = 1e-11;

export class Cholesky {
  /** The columns that follow from those before them. They are left out, and solve to 0. */
  readonly dependent: number[] = [];
  private readonly lower: Float64Array;

  /** Reads the lower triangle of a matrix of `size` rows. */
  constructor(
    matrix: Float64Array,
    private readonly size: number,
  ) {
    const lower = matrix.slice();
    for (let row = 0; row < size; row++) {
      const first = row * size;
      for (let column = 0; column <= row; column++) {
        const other = column * size;
        let rest = lower[first + column];
        for (let at = 0; at < column; at++) rest -= lower[first + at] * lower[other + at];
        if (column < row) {
          lower[first + column] = lower[other + column] === 0 ? 0 : rest / lower[other + column];
        } else if (rest > LEAST_PIVOT * matrix[first + row]) {
          lower[first + row] = Math.sqrt(rest);
        } else {
          lower.fill(0, first, first + size);
          this.dependent.push(row);
        }
      }
    }
    this.lower = lower;
  }

  /** `right` must be 0 ahead of `start`. */
  private forward(right: Float64Array, start = 0): Float64Array {
    const { lower, size } = this;
    const solution = new Float64Array(size);
    for (let row = start; row < size; row++) {
      const first = row * size;
      if (lower[first + row] === 0) continue;
      let rest = right[row];
      for (let at = start; at < row; at++) rest -= lower[first + at] * solution[at];
      solution[row] = rest / lower[first + row];
    }
    return solution;
  }

  solve(right: Float64Array): Float64Array {
    const { lower, size } = this;
    const solution = this.forward(right);
    for (let row = size - 1; row >= 0; row--) {
      const first = row * size;
      if (lower[first + row] === 0) continue;
      solution[row] /= lower[first + row];
      for (let at = 0; at < row; at++) solution[at] -= lower[first + at] * solution[row];
    }
    return solution;
  }

  inverseDiagonal(): Float64Array {
    return new Float64Array(this.size).map((_, column) => {
      const unit = new Float64Array(this.size);
      unit[column] = 1;
      return this.forward(unit, column).reduce((total, value) => total + value * value, 0);
    });
  }
}
