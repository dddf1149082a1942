// Spark visits the trees of a batch in the order of a Scala 2.13 immutable Map keyed by tree number.
// That order decides which node gets which random features.

export const LARGEST_SMALL_MAP = 4;
const SMALL_TABLE_MASK = 15;

function trieHash(key: number): number {
  let hash = (key + ~(key << 9)) | 0;
  hash ^= hash >>> 14;
  hash = (hash + (hash << 4)) | 0;
  return hash ^ (hash >>> 10);
}

/** A trie node gives its own keys first, then its subtries, each by five bits of the hash. */
export function trieOrder(keys: number[], shift = 0): number[] {
  const buckets: number[][] = Array.from({ length: 32 }, () => []);
  for (const key of keys) buckets[(trieHash(key) >>> shift) & 31].push(key);
  const own = buckets.filter((bucket) => bucket.length === 1).flat();
  const nested = buckets
    .filter((bucket) => bucket.length > 1)
    .flatMap((bucket) => trieOrder(bucket, shift + 5));
  return [...own, ...nested];
}

export function scalaMapOrder(keys: number[]): number[] {
  if (keys.length === 1) return keys;
  if (keys.length > LARGEST_SMALL_MAP) return trieOrder(keys);
  // A small map keeps the order of the mutable hash table that it was copied from.
  return keys.toSorted(
    (left, right) => (left & SMALL_TABLE_MASK) - (right & SMALL_TABLE_MASK) || left - right,
  );
}
