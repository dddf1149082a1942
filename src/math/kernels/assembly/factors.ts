// The least squares of one user or item. A factor is `stride` doubles, an even number, and a matrix has such a row for each.

/** Adds to the lower triangle four outer products, each with its weight. Four at once save loads and stores. */
function addFour(
  matrix: usize,
  stride: usize,
  a: usize,
  b: usize,
  c: usize,
  d: usize,
  wa: f64,
  wb: f64,
  wc: f64,
  wd: f64,
): void {
  const rowBytes = stride << 3;
  for (let at: usize = 0, row = matrix; at < rowBytes; at += 8, row += rowBytes) {
    const fa = f64x2.splat(wa * load<f64>(a + at));
    const fb = f64x2.splat(wb * load<f64>(b + at));
    const fc = f64x2.splat(wc * load<f64>(c + at));
    const fd = f64x2.splat(wd * load<f64>(d + at));
    for (let column: usize = 0; column <= at; column += 16) {
      const first = f64x2.add(f64x2.mul(fa, v128.load(a + column)), f64x2.mul(fb, v128.load(b + column)));
      const second = f64x2.add(f64x2.mul(fc, v128.load(c + column)), f64x2.mul(fd, v128.load(d + column)));
      v128.store(row + column, f64x2.add(v128.load(row + column), f64x2.add(first, second)));
    }
  }
}

/** Adds the factors that `others` number to the equations: to `matrix` by `weights`, and to `right` by `targets`. */
export function addToEquations(
  factors: usize,
  stride: usize,
  others: usize,
  weights: usize,
  targets: usize,
  count: usize,
  matrix: usize,
  right: usize,
): void {
  const rowBytes = stride << 3;
  for (let index: usize = 0; index < count; index++) {
    const factor = factors + rowBytes * load<u32>(others + (index << 2));
    const target = f64x2.splat(load<f64>(targets + (index << 3)));
    for (let at: usize = 0; at < rowBytes; at += 16)
      v128.store(right + at, f64x2.add(v128.load(right + at), f64x2.mul(target, v128.load(factor + at))));
  }
  for (let index: usize = 0; index < count; index += 4) {
    const left = count - index;
    const other = others + (index << 2);
    const weight = weights + (index << 3);
    const first = factors + rowBytes * load<u32>(other);
    addFour(
      matrix,
      stride,
      first,
      left > 1 ? factors + rowBytes * load<u32>(other, 4) : first,
      left > 2 ? factors + rowBytes * load<u32>(other, 8) : first,
      left > 3 ? factors + rowBytes * load<u32>(other, 12) : first,
      load<f64>(weight),
      left > 1 ? load<f64>(weight, 8) : 0,
      left > 2 ? load<f64>(weight, 16) : 0,
      left > 3 ? load<f64>(weight, 24) : 0,
    );
  }
}

function dotOfFirst(left: usize, right: usize, byteCount: usize): f64 {
  let pairs = f64x2.splat(0);
  let at: usize = 0;
  for (; at + 16 <= byteCount; at += 16)
    pairs = f64x2.add(pairs, f64x2.mul(v128.load(left + at), v128.load(right + at)));
  const total = f64x2.extract_lane(pairs, 0) + f64x2.extract_lane(pairs, 1);
  return at < byteCount ? total + load<f64>(left + at) * load<f64>(right + at) : total;
}

/** Solves by Cholesky's method in place, and writes the solution, rounded to float32. Returns false if it is singular. */
export function solveEquations(
  matrix: usize,
  right: usize,
  rank: usize,
  stride: usize,
  ridge: f64,
  out: usize,
): bool {
  const rowBytes = stride << 3;
  // The factor's diagonal is kept as its reciprocals.
  for (let at: usize = 0, row = matrix; at < rank << 3; at += 8, row += rowBytes) {
    for (let column: usize = 0, other = matrix; column < at; column += 8, other += rowBytes)
      store<f64>(
        row + column,
        (load<f64>(row + column) - dotOfFirst(row, other, column)) * load<f64>(other + column),
      );
    const pivot = load<f64>(row + at) + ridge - dotOfFirst(row, row, at);
    if (!(pivot > 0)) return false;
    store<f64>(row + at, 1 / Math.sqrt(pivot));
    store<f64>(right + at, (load<f64>(right + at) - dotOfFirst(row, right, at)) * load<f64>(row + at));
  }
  for (let at = rank << 3; at > 0;) {
    at -= 8;
    const row = matrix + at * stride;
    const value = load<f64>(right + at) * load<f64>(row + at);
    store<f64>(out + at, value as f32 as f64);
    for (let column: usize = 0; column < at; column += 8)
      store<f64>(right + column, load<f64>(right + column) - value * load<f64>(row + column));
  }
  return true;
}
