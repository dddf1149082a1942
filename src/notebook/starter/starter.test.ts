import { expect, test } from "vitest";
import { Pace } from "../../base/pace.ts";
import { readTable } from "../../formats/read-table.ts";
import { runOn } from "../../testing/cells.ts";
import { normals } from "../../testing/draws.ts";
import { faultOf, fileOf } from "../../testing/running.ts";
import { csvOf, flowers, messages } from "../../testing/tables.ts";
import { takeOffer } from "./offers.ts";
import { starterCells } from "./starter.ts";

const COUNT = 400;
const [a, b, c, noise] = [1, 2, 3, 4].map((seed) => normals(COUNT, seed));
const each = (make) => a.map((_, row) => make(row));
const amount = each((row) => Math.round(1000 + 100 * a[row] + 40 * (row % 3) + 15 * noise[row]));
const part = each((row) => Math.round(300 + 200 * b[row]));
const messy = {
  n: each((row) => row + 1),
  code: each((row) => `c-${row * 37}`),
  same: each(() => "x"),
  "size `m2`": each((row) => (row % 17 === 0 ? null : a[row])),
  town: each((row) => (row === 5 ? "rare" : ["n", "s", "e"][row % 3])),
  day: each((row) => new Date(Date.UTC(2024, 0, 1 + row)).toISOString().slice(0, 10)),
  features: c,
  prediction: each((row) => (row % 11 === 0 ? null : row % 2 === 0)),
  ratio: each((row) => (row === 9 ? "Infinity" : c[(row + 1) % COUNT])),
  part,
  rest: each((row) => amount[row] - part[row]),
  amount: each((row) => (row % 50 === 0 ? null : amount[row])),
};

async function write(columns, goal) {
  const { table } = await readTable(fileOf(csvOf(columns)), {}, new Pace(), () => {});
  return starterCells([{ name: "rows", type: "data" }], "rows", table, goal, new Pace());
}

async function ran(columns, cells) {
  const results = await runOn(columns, cells);
  expect(Object.entries(results).filter(([, { status }]) => status)).toEqual([]);
  const text = cells.map((cell) => cell.text ?? "").join("\n");
  return {
    ...results,
    cells,
    text,
    metrics: results.report.summary.metrics,
    read: results.model.details.inputs.map(({ name }) => name),
  };
}

const start = async (columns, goal) => ran(columns, await write(columns, goal));

test("a messy table runs, without its ids, constants and leaks, and says why", async () => {
  const { metrics, read, text, model } = await start(messy, { column: "amount" });
  expect(metrics.r2).toBeGreaterThan(0.8);
  expect(read).toEqual([
    "size `m2`",
    "town",
    "features",
    "prediction",
    "ratio",
    "day_year",
    "day_month",
    "day_day",
    "day_weekday",
  ]);
  expect(model.summary.candidates.filter(({ error }) => error)).toEqual([]);
  for (const words of [
    "`n` numbers the rows",
    "`code` looks like an id",
    "`same` has the same value",
    "follows exactly from `part + rest`",
    "no value in 8 of 400 rows",
  ])
    expect(text).toContain(words);
});

test("a column is put back, and the split goes by time, each in one step", async () => {
  const { cells, parts } = await start(messy, { column: "amount" });
  const take = (list, column) => {
    const note = list.find(({ offers }) => offers?.some((offer) => offer.column === column));
    return takeOffer(
      list,
      note,
      note.offers.find((offer) => offer.column === column),
      parts.tables.train.schema,
    );
  };
  const after = await ran(messy, ["part", "code", "day"].reduce(take, cells));
  expect(after.read).toEqual(expect.arrayContaining(["part", "code"]));
  expect(after.cells.find(({ type }) => type === "split")).toMatchObject({ kind: "time", column: "day" });
  expect(after.cells.flatMap(({ offers = [] }) => offers.map(({ column }) => column))).toEqual([
    "n",
    "same",
    "rest",
  ]);
});

test.each([
  ["text", (row) => (a[row] + 0.5 * noise[row] > 0.5 ? "it's yes" : "no"), 2],
  ["flags", (row) => a[row] + 0.5 * noise[row] > 0, 2],
  ["-1 and 1", (row) => (a[row] + 0.5 * noise[row] > 0 ? 1 : -1), 2],
  [
    "grades from 3",
    (row) => 3 + Number(a[row] + 0.3 * noise[row] > -0.5) + Number(a[row] + 0.3 * noise[row] > 0.5),
    3,
  ],
  [
    "text with a stray class",
    (row) =>
      row === 3
        ? "o'ther"
        : String(a[row] + 0.5 * noise[row] > 0)
            .toUpperCase()
            .slice(0, 3),
    2,
  ],
])("a label of %s is a classification", async (_, labelOf, classCount) => {
  const shop = each((row) => `s${(row * 7) % 60}`);
  const { report, metrics } = await start({ a, b, shop, label: each(labelOf) }, { column: "label" });
  expect(report.summary.classes).toHaveLength(classCount);
  expect(metrics.accuracy).toBeGreaterThan(0.7);
});

test("a column of many categories stands as its mean label", async () => {
  const count = 1500;
  const shop = Array.from({ length: count }, (_, row) => `s${(row * 7) % 100}`);
  const [lift, wobble] = [normals(100, 1), normals(count, 2)];
  const { metrics, text } = await start(
    { shop, sales: shop.map((name, row) => lift[Number(name.slice(1))] + 0.4 * wobble[row]) },
    { column: "sales" },
  );
  expect(text).toContain("each stands as its mean label");
  expect(metrics.r2).toBeGreaterThan(0.7);
});

test("a large whole number is an id only where it stands first or has one width, and goes with nothing", async () => {
  const [id, population] = [b, c].map((values) =>
    values.map((value, row) => Math.round(1e5 * Math.exp(value)) + row),
  );
  const { read } = await start(
    { id, a, population, label: each((row) => a[row] + noise[row]) },
    { column: "label" },
  );
  expect(read).toEqual(["a", "population"]);
});

test("a part of a date that is the label is left out", async () => {
  const { text } = await start(
    { day: messy.day, a, isLater: messy.day.map((day) => day >= "2025") },
    { column: "isLater" },
  );
  expect(text).toContain("`day_year` gives the answer away");
});

test("countries by year, each with its region, are no ratings", async () => {
  const panel = {
    country: each((row) => `c${row % 20}`),
    year: each((row) => Math.floor(row / 20)),
    region: each((row) => row % 4),
    a,
  };
  expect((await write(panel, {})).find(({ stages }) => stages).stages.at(-1).stage).toBe("KMeans");
});

test("numbers with a stray word are not taken for an id", async () => {
  const { text } = await start(
    { a, b: b.with(7, "about 3"), label: each((row) => a[row] + noise[row]) },
    { column: "label" },
  );
  expect(text).toContain("`b` is mostly numbers, but also holds text such as `about 3`");
});

test("free text is read as words", async () => {
  expect((await start(messages(500), { column: "kind" })).metrics.areaUnderROC).toBeGreaterThan(0.85);
});

test("with no column it finds clusters, or recommends from ratings of any names", async () => {
  expect((await start(flowers(), {})).model.summary.best).toEqual({ "kmeans.k": 3 });
  const ratings = {
    who: each((row) => `u${row % 20}`),
    what: each((row) => Math.floor(row / 20)),
    liked: each((row) => 1 + ((row * row) % 7)),
  };
  const { cells, picks } = await start(ratings, {});
  expect(cells.find(({ stages }) => stages).stages[0].params).toMatchObject({
    userCol: "who",
    itemCol: "what",
    ratingCol: "liked",
  });
  expect(picks.summary.rows).toBeGreaterThan(0);
});

test.each([
  [{ a: a.slice(0, 12), label: b.slice(0, 12) }, "The table is too small to learn from: it has 12 rows."],
  [
    { a, label: each((row) => (row < 9 ? b[row] : null)) },
    'The table is too small to learn from: it has 9 rows with a value in "label".',
  ],
  [{ a, label: messy.same }, '"label" has the same value in every row, so there is nothing to learn.'],
  [
    { a, label: messy.code },
    '"label" has 400 different values in 400 rows, which are too many to learn as classes.',
  ],
  [{ n: messy.n, label: a }, 'No column is left to predict "label" from: "n" numbers the rows.'],
])("what cannot be learned is refused with the reason (%#)", async (columns, message) => {
  expect((await faultOf(() => write(columns, { column: "label" }))).message).toBe(message);
});
