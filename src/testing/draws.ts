import { XorShiftRandom } from "../math/random.ts";

/** Seeded normal numbers, to three decimals. */
export function normals(count, seed) {
  const random = new XorShiftRandom(seed);
  return Array.from({ length: count }, () => Math.round(1000 * random.nextGaussian()) / 1000);
}
