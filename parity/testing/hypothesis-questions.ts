// What Spark is asked of its hypothesis tests.
import { testCell } from "../../src/cells/test/test-cell.ts";
import { XorShiftRandom } from "../../src/math/random.ts";
import { workplace } from "../../src/testing/running.ts";
import { columnsOf } from "../../src/testing/tables.ts";

function visits(rowCount) {
  const random = new XorShiftRandom(rowCount);
  const below = (count) => Math.floor(count * random.nextDouble());
  const rows = Array.from({ length: rowCount }, () => {
    const [isNew, noise] = [below(5) < 2, random.nextGaussian()];
    const pages = below(isNew ? 5 : 4);
    return {
      page: isNew ? "new" : "old",
      isNew: Number(isNew),
      noise,
      pages,
      day: below(7),
      spent: 10 + pages + (isNew ? 3 : 1) * noise,
      same: 2,
    };
  });
  return columnsOf(rows);
}

const SIZES = [1, 4, 30, 140, 141, 3000];

export const HYPOTHESIS_DATA = Object.fromEntries(
  SIZES.map((size) => [`visits ${size}`, () => visits(size)]),
);

const ask = (cell, size = 140) => ({ kind: "test", data: `visits ${size}`, cell });
const AB = {
  kind: "ab",
  column: "spent",
  by: "page",
  groups: ["old", "new"],
  batchSize: 25,
  peacePeriod: 0,
  windowSize: 0,
};

export const HYPOTHESIS_QUESTIONS = {
  tests: {
    "two columns": ask({ kind: "independence", column: "pages", by: "page" }),
    "a typed table": ask({
      kind: "independence",
      counts: [
        [1, 4, 6.9],
        [3, 6, 8.9],
        [5, 1, 10.5],
        [2, 3.5, 12.6],
      ],
    }),
    "one row": ask({ kind: "independence", counts: [[1, 4, 6]] }),
    "equal shares": ask({ kind: "goodnessOfFit", column: "day" }),
    "given shares": ask({ kind: "goodnessOfFit", column: "page", expected: [0.4, 0.6] }),
    "typed counts": ask({ kind: "goodnessOfFit", counts: [[12, 0, 30]], expected: [1, 1, 5] }),
    "each feature": ask({ kind: "features", columns: ["pages", "day", "same", "spent"], by: "isNew" }),
    ...Object.fromEntries(
      SIZES.flatMap((size) =>
        [0, 0.1, 0.8].map((mean) => [
          `${size} values against a mean of ${mean}`,
          ask({ kind: "distribution", column: "noise", parameters: [mean, 1.05] }, size),
        ]),
      ),
    ),
    ...Object.fromEntries(
      ["pearson", "spearman"].map((method) => [
        method,
        ask({ kind: "correlation", columns: ["spent", "pages", "same", "noise"], method }),
      ]),
    ),
    ...Object.fromEntries(
      ["welch", "student"].flatMap((method) => [
        [method, ask({ ...AB, method })],
        [
          `${method}, with a peace period and a window`,
          ask({ ...AB, method, peacePeriod: 1, windowSize: 2 }),
        ],
      ]),
    ),
  },
};

/** Our figures, cut to those that Spark gave. */
function shapedLike(ours, theirs) {
  if (Array.isArray(ours)) return ours.map((item, index) => shapedLike(item, theirs[index]));
  if (typeof theirs !== "object") return ours;
  return Object.fromEntries(Object.keys(theirs).map((key) => [key, shapedLike(ours[key], theirs[key])]));
}

export async function answerTest({ cell, data }, table, theirs) {
  const { summary, report } = await testCell.run(cell, { input: table(data) }, workplace());
  return shapedLike({ ...summary, ...report() }, theirs);
}
