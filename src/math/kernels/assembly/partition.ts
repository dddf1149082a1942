function partition<Bin>(
  bins: usize,
  rowBytes: usize,
  rows: usize,
  rowCount: usize,
  goesLeft: usize,
  spare: usize,
): usize {
  let left = rows;
  let right = spare;
  for (let index: usize = 0; index < rowCount; index++) {
    const row = load<u32>(rows + (index << 2));
    const bin = load<Bin>(bins + (row as usize) * rowBytes) as usize;
    const step = (load<u8>(goesLeft + bin) as usize) << 2;
    // Writing to both sides costs less than a branch that cannot be predicted.
    store<u32>(left, row);
    store<u32>(right, row);
    left += step;
    right += 4 - step;
  }
  memory.copy(left, spare, right - spare);
  return (left - rows) >> 2;
}

/** Moves the rows whose bin is marked in `goesLeft` to the front, keeping each side's order. Returns how many. */
export function partitionRows(
  bins: usize,
  binBytes: usize,
  width: usize,
  feature: usize,
  rows: usize,
  rowCount: usize,
  goesLeft: usize,
  spare: usize,
): usize {
  const first = bins + feature * binBytes;
  if (binBytes == 1) return partition<u8>(first, width, rows, rowCount, goesLeft, spare);
  return partition<u32>(first, width * binBytes, rows, rowCount, goesLeft, spare);
}

/** Writes 0, 1, 2 and so on. Works in fours, so `rows` is padded to 16 bytes. */
export function listAllRows(rows: usize, rowCount: usize): void {
  let four = i32x4(0, 1, 2, 3);
  for (let offset: usize = 0; offset < rowCount << 2; offset += 16) {
    v128.store(rows + offset, four);
    four = i32x4.add(four, i32x4.splat(4));
  }
}
