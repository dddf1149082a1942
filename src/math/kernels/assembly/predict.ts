// A node is 32 bytes: f64 threshold, f64 value, then u32 each: the address of its feature's values in the block,
// the left child, the right child, and its categories or 0. A leaf is its own child.
// Categories are a u32 count followed by one byte for each (1 goes left), and one more for any other value.

function categoryGoesLeft(categories: usize, value: f64): bool {
  const count = load<u32>(categories);
  const isKnown = value >= 0 && value < (count as f64) && value == Math.floor(value);
  return load<u8>(categories + ((isKnown ? (value as u32) : count) as usize), 4) != 0;
}

/** Adds `weight` times each row's leaf value to `sums`. `places` is room for one u32 a row. */
export function addTreeValues(root: usize, weight: f64, rowCount: usize, places: usize, sums: usize): void {
  for (let row: usize = 0; row < rowCount; row++) store<u32>(places + (row << 2), root as u32);

  // All rows go down one level at a time: their loads overlap, where one row's walk would wait on each.
  let anyUnsettled: u32 = 1;
  while (anyUnsettled) {
    anyUnsettled = 0;
    for (let row: usize = 0; row < rowCount; row++) {
      const node = load<u32>(places + (row << 2)) as usize;
      const value = load<f64>((load<u32>(node, 16) as usize) + (row << 3));
      const categories = load<u32>(node, 28) as usize;
      const goesLeft = categories ? categoryGoesLeft(categories, value) : value <= load<f64>(node);
      const child = load<u32>(node - ((goesLeft as usize) << 2), 24);
      store<u32>(places + (row << 2), child);
      anyUnsettled |= child ^ load<u32>(child as usize, 20);
    }
  }

  for (let row: usize = 0; row < rowCount; row++) {
    const leaf = load<u32>(places + (row << 2)) as usize;
    const sum = sums + (row << 3);
    store<f64>(sum, load<f64>(sum) + load<f64>(leaf, 8) * weight);
  }
}
