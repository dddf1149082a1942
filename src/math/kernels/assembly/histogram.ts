// A histogram has one stripe of `stride` bytes for each feature searched, and in it 32 bytes for each bin:
// Σw, Σwy, Σwy² and the number of rows. Rows are added in order and products are formed as Spark forms them,
// so the sums are Spark's to the last bit.

function addToBin(bin: usize, weightAndSum: v128, squaresAndCount: v128): void {
  v128.store(bin, f64x2.add(v128.load(bin), weightAndSum));
  v128.store(bin, f64x2.add(v128.load(bin, 16), squaresAndCount), 16);
}

function binOffset<Bin>(rowBins: usize, feature: usize): usize {
  return (load<Bin>(rowBins + feature * sizeof<Bin>()) as usize) << 5;
}

function sumRows<Bin>(
  bins: usize,
  width: usize,
  rows: usize,
  rowCount: usize,
  labels: usize,
  weights: usize,
  counts: usize,
  features: usize,
  featureCount: usize,
  histogram: usize,
  stride: usize,
): void {
  for (let index: usize = 0; index < rowCount; index++) {
    const row = load<u32>(rows + (index << 2)) as usize;
    const label = load<f64>(labels + (row << 3));
    const count: f64 = counts ? (load<u8>(counts + row) as f64) : 1;
    const weight: f64 = weights ? count * load<f64>(weights + (row << 3)) : count;
    const weightAndSum = f64x2(weight, weight * label);
    const squaresAndCount = f64x2(weight * label * label, count);
    const rowBins = bins + row * width * sizeof<Bin>();

    let stripe = histogram;
    for (let position: usize = 0; position < featureCount; position++) {
      const feature = load<u32>(features + (position << 2)) as usize;
      addToBin(stripe + binOffset<Bin>(rowBins, feature), weightAndSum, squaresAndCount);
      stripe += stride;
    }
  }
}

/** The usual case after screening: one feature, and every row counts once. `bins` is the first row's bin of it. */
function sumPlainRows(
  bins: usize,
  width: usize,
  rows: usize,
  rowCount: usize,
  labels: usize,
  stripe: usize,
): void {
  const ones = f64x2.splat(1);
  for (let next = rows; next < rows + (rowCount << 2); next += 4) {
    const row = load<u32>(next) as usize;
    const label = v128.load_splat<f64>(labels + (row << 3));
    const bin = stripe + binOffset<u8>(bins, row * width);
    addToBin(bin, f64x2.shuffle(ones, label, 0, 2), f64x2.shuffle(f64x2.mul(label, label), ones, 0, 2));
  }
}

/** `weights` and `counts` may be 0 for all ones. */
export function sumHistogram(
  bins: usize,
  binBytes: usize,
  width: usize,
  rows: usize,
  rowCount: usize,
  labels: usize,
  weights: usize,
  counts: usize,
  features: usize,
  featureCount: usize,
  histogram: usize,
  stride: usize,
): void {
  memory.fill(histogram, 0, featureCount * stride);
  if (binBytes == 1 && featureCount <= 2 && !weights && !counts) {
    for (let position: usize = 0; position < featureCount; position++) {
      const feature = load<u32>(features + (position << 2)) as usize;
      sumPlainRows(bins + feature, width, rows, rowCount, labels, histogram + position * stride);
    }
  } else if (binBytes == 1) {
    sumRows<u8>(
      bins,
      width,
      rows,
      rowCount,
      labels,
      weights,
      counts,
      features,
      featureCount,
      histogram,
      stride,
    );
  } else {
    sumRows<u32>(
      bins,
      width,
      rows,
      rowCount,
      labels,
      weights,
      counts,
      features,
      featureCount,
      histogram,
      stride,
    );
  }
}
