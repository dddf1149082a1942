// The rows that the cases are fitted on, and those that they are tried on.
import { XorShiftRandom } from "../../math/random.ts";
import { messages, rentals, tableOf } from "../../testing/tables.ts";

/** Other seeds bring words, users and values that the training rows lack. */
function rowsOf(count, seed) {
  const { id, hour, sky, open, warmth, rain, tilt, label } = rentals(count, seed);
  const random = new XorShiftRandom(seed);
  const below = (most) => Math.floor(random.nextDouble() * most);
  const user = id.map(() => below(seed === 1 ? 12 : 14));
  const item = id.map(() => below(9));
  const isBusy = label.map((amount) => amount > 85);
  const text = messages(count, seed).text;
  return tableOf({
    id,
    hour,
    sky,
    open,
    warmth,
    rain,
    tilt,
    label: label.map(Math.abs),
    gappy: warmth.map((value, row) => (row % 7 === 3 ? null : value)),
    "wind.speed": tilt.map((value) => 10 + 3 * value),
    town: sky.map((value, row) => (seed > 1 && row === 5 ? "Elsewhere" : `Tøwn ${value}`)),
    "road.kind": hour.map((value) => ["", "lane", "street"][value % 3]),
    level: label.map((amount) => (amount < 65 ? "low" : amount < 105 ? "middle" : "high")),
    busy: isBusy.map(Number),
    isBusy,
    sign: isBusy.map((is) => (is ? 1 : -1)),
    text: text.map((words, row) => (seed > 1 && row % 4 === 0 ? `${words} Novel` : words)),
    pair: id.map((row) => ({ size: 2, indices: null, values: [rain[row], tilt[row]] })),
    user,
    item,
    userName: user.map((number) => `user ${number}`),
    itemCode: item.map((number) => 5_000_000_000 + number),
    rating: user.map((number, row) => 1 + ((number + item[row]) % 2) * 3 + below(2)),
  });
}

export const TRAINING_ROWS = rowsOf(150, 1);
export const NEW_ROWS = rowsOf(30, 2);
