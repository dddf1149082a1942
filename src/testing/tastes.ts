import { XorShiftRandom } from "../math/random.ts";
import { columnsOf } from "./tables.ts";

/** Made-up ratings. Even users like even items, odd users odd ones, and each rates more of what they like. */
export function tastes({ user = (number) => number, item = (number) => number } = {}) {
  const random = new XorShiftRandom(1);
  const rows = [];
  for (let userNumber = 0; userNumber < 30; userNumber++) {
    for (let itemNumber = 0; itemNumber < 24; itemNumber++) {
      const likes = (userNumber + itemNumber) % 2 === 0;
      if (random.nextDouble() < (likes ? 0.8 : 0.2))
        rows.push({
          user: user(userNumber),
          item: item(itemNumber),
          rating: (likes ? 4 : 1) + Math.round(random.nextDouble()),
        });
    }
  }
  // Nobody else has rated these.
  for (let rare = 0; rare < 12; rare++) rows.push({ user: user(rare), item: item(100 + rare), rating: 3 });
  return columnsOf(rows);
}
