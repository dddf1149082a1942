export function binAt(order: usize, rank: usize): u32 {
  return load<u32>(order + (rank << 2));
}

/** A bin starts with its weight and its sum of labels. */
function meanLabel(bin: usize): f64 {
  const weight = load<f64>(bin);
  return weight == 0 ? f64.MAX_VALUE : load<f64>(bin, 8) / weight;
}

/** Lists categories by mean label, empty ones last and equal ones by number. A Shell sort. */
export function orderCategories(stripe: usize, binBytes: usize, count: usize, order: usize): void {
  for (let rank: usize = 0; rank < count; rank++) store<u32>(order + (rank << 2), rank as u32);
  let gap: usize = 1;
  while (gap * 3 < count) gap = gap * 3 + 1;
  for (; gap > 0; gap /= 3) {
    for (let next = gap; next < count; next++) {
      const category = binAt(order, next);
      const mean = meanLabel(stripe + (category as usize) * binBytes);
      let rank = next;
      for (; rank >= gap; rank -= gap) {
        const other = binAt(order, rank - gap);
        const otherMean = meanLabel(stripe + (other as usize) * binBytes);
        if (otherMean < mean || (otherMean == mean && other < category)) break;
        store<u32>(order + (rank << 2), other);
      }
      store<u32>(order + (rank << 2), category);
    }
  }
}
