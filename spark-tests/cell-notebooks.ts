// Notebooks of tests, charts and recommendations, on made-up rows with gaps, ties and awkward names.
import type { Cell } from "../src/cells/cell-type.ts";
import { XorShiftRandom } from "../src/math/random.ts";
import { stageSpec } from "../src/testing/cells.ts";
import { columnsOf, csvOf } from "../src/testing/tables.ts";
import { tastes } from "../src/testing/tastes.ts";

const ODD = 'a.b `c` "d"\\';

function visits(count: number): string {
  const random = new XorShiftRandom(7);
  const draw = (): number => random.nextDouble();
  const rows = Array.from({ length: count }, (_, row) => {
    const page = ["bold", "control", "it's"][Math.floor(draw() * 3)];
    const wait = -Math.log(draw()) * (page === "bold" ? 2.2 : 2);
    const at = new Date(Date.UTC(2023, 0, 1) + row * 9_000_000).toISOString();
    return {
      page,
      wait,
      [ODD]: draw() + draw() + draw() - 1.5,
      share: draw() * draw(),
      gappy: row % 7 ? Math.round(10 * wait * draw()) / 10 - 1 : null,
      stars: row % 11 ? 1 + Math.floor(draw() * 5) : null,
      bought: draw() < 0.3 + wait / 100,
      town: row % 13 ? `town ${Math.floor(draw() ** 2 * 45)}` : null,
      same: 4,
      at: at.slice(0, 19),
      day: row % 17 ? at.slice(0, 10) : null,
      month: `${at.slice(0, 7)}-01`,
    };
  });
  return csvOf(columnsOf(rows));
}

const named = (type: string, cells: Record<string, Record<string, unknown>>): Cell[] =>
  Object.entries(cells).map(([name, fields]) => ({
    name,
    type,
    ...(!fields.counts && !fields.model && { input: "rows" }),
    ...fields,
  }));

export const FILES = {
  // More rows than a scatter chart draws.
  "visits.csv": visits(3300),
  "numbers.csv": csvOf(tastes()),
  "words.csv": csvOf(tastes({ user: (number) => `u'${number}`, item: (number) => `film ${number}` })),
};

export const VISITS = [
  { name: "read", type: "data", file: "visits.csv" },
  {
    name: "rows",
    type: "table",
    input: "read",
    steps: [{ op: "derive", column: "wild", expr: "if(stars = 1, cast('NaN' as double), gappy)" }],
  },
];

export const VECTORS = [
  {
    name: "stages",
    type: "pipeline",
    stages: [
      stageSpec("index", "StringIndexer", { inputCol: "page", outputCol: "pageNumber" }),
      stageSpec("join", "VectorAssembler", { inputCols: ["pageNumber", "bought", "same"], outputCol: "all" }),
    ],
  },
  { name: "assembler", type: "fit", pipeline: "stages", input: "rows" },
  { name: "vectors", type: "predict", model: "assembler", input: "rows" },
];

export const TESTS = named("test", {
  related: { kind: "independence", column: "stars", by: "page" },
  normal: { kind: "distribution", column: ODD },
  pearson: { kind: "correlation", columns: ["wait", "wild", "bought", "same", ODD] },
  pages: { kind: "twoSamples", column: "gappy", by: "page" },
  welch: { kind: "ab", column: "wait", by: "page" },
  typed: {
    kind: "independence",
    counts: [
      [1, 4, 6.9],
      [3, 6, 8.9],
    ],
  },
  typedFit: { kind: "goodnessOfFit", counts: [[10, 14, 30]], expected: [1, 1, 2] },
  even: { kind: "goodnessOfFit", column: "month" },
  shares: { kind: "goodnessOfFit", column: "stars", expected: { 1: 2, 2: 2, 3: 2, 4: 2, 5: 2, 6: 0.01 } },
  labels: {
    kind: "goodnessOfFit",
    input: "vectors",
    column: "pageNumber",
    expected: { bold: 1, control: 1, "it's": 1.1 },
  },
  features: { kind: "features", columns: ["town", "bought", "gappy", "same", "stars"], by: "stars" },
  slots: { kind: "features", input: "vectors", columns: ["all"], by: "stars" },
  given: { kind: "distribution", column: "gappy", parameters: [0, 1] },
  lognormal: { kind: "distribution", column: "wait", distribution: "lognormal" },
  uniform: { kind: "distribution", column: "stars", distribution: "uniform" },
  exponential: { kind: "distribution", column: "wait", distribution: "exponential" },
  gamma: { kind: "distribution", column: "wait", distribution: "gamma" },
  beta: { kind: "distribution", column: "share", distribution: "beta" },
  flags: { kind: "twoSamples", column: "wait", by: "bought", groups: [true, false] },
  twoColumns: { kind: "twoSamples", column: ODD, other: "wild" },
  spearman: { kind: "correlation", columns: ["wait", "stars", "gappy", "share"], method: "spearman" },
  slotPairs: { kind: "correlation", input: "vectors", columns: ["all", "wait"] },
  student: {
    kind: "ab",
    column: "bought",
    by: "page",
    groups: ["it's", "bold"],
    method: "student",
    batchCol: "month",
    peacePeriod: 2,
  },
  windowed: { kind: "ab", column: "gappy", by: "stars", groups: [5, 2], batchSize: 100, windowSize: 4 },
});

export const FAULTY = named("test", {
  absent: { kind: "twoSamples", column: "wait", by: "page", groups: ["bold", "contrl"] },
  negative: { kind: "distribution", column: "gappy", distribution: "lognormal" },
  tiny: { kind: "ab", column: "wait", by: "page", peacePeriod: 20 },
});

export const CHARTS = named("chart", {
  towns: { x: "town", y: "wait", color: "bought" },
  histogram: { mark: "histogram", x: "wild", color: "stars" },
  scatter: { x: "wait", y: ODD, color: "wild" },
  boxes: { mark: "box", x: "town", y: "gappy", color: "stars" },
  oneBox: { mark: "box", y: "wait" },
  thinned: { mark: "box", x: "wait", y: "gappy", color: "share" },
  medians: { mark: "line", x: "at", xPart: "hour", y: "gappy", aggregate: "median" },
  weekdays: { x: "day", xPart: "weekday", color: "day", colorPart: "quarter" },
  months: { mark: "line", x: "day", xPart: "yearMonth", y: "bought", aggregate: "sum" },
  times: { mark: "line", x: "at", color: "page" },
  heat: { x: "stars", y: "page", color: "wait", aggregate: "stddev" },
  lone: { mark: "bar", x: "wait", y: "share", aggregate: "variance" },
  dots: { mark: "scatter", x: "page", y: "day" },
  flat: { mark: "histogram", x: "same" },
  unmade: { mark: "scatter", x: "wait" },
});

/** The same cells on rows that lie on several partitions, and on no rows at all. */
export const SPREAD = [
  VISITS[0],
  { ...VISITS[1], steps: [...VISITS[1].steps, { op: "sort", by: [{ column: "share" }] }] },
  { name: "none", type: "table", input: "rows", steps: [{ op: "filter", where: "same = 5" }] },
];

export const OF_NO_ROWS = [
  ...named("test", {
    noSample: { kind: "distribution", input: "none", column: "wait" },
    noPairs: { kind: "correlation", input: "none", columns: ["wait", "share"], method: "spearman" },
  }),
  ...named("chart", {
    noBars: { input: "none", x: "town", y: "wait", aggregate: "median", color: "share" },
    noBox: { input: "none", mark: "box", y: "wait" },
    noPoints: { input: "none", mark: "scatter", x: "wait", y: "share" },
  }),
];

function recommender(name: string, file: string, params: object, fit = {}, before: object[] = []): Cell[] {
  const als = {
    userCol: "user",
    itemCol: "item",
    rank: 3,
    maxIter: 2,
    numUserBlocks: 1,
    numItemBlocks: 1,
    seed: 1,
    ...params,
  };
  return [
    { name: `${name}Rows`, type: "data", file },
    { name: `${name}Parts`, type: "split", input: `${name}Rows`, weights: [0.8, 0.2], seed: 1 },
    { name: `${name}Stages`, type: "pipeline", stages: [...before, stageSpec("als", "ALS", als)] },
    { name, type: "fit", pipeline: `${name}Stages`, input: `${name}Parts.train`, ...fit },
  ];
}

export const judged = (model: string): Record<string, string> => ({
  model,
  rated: `${model}Parts.train`,
  heldOut: `${model}Parts.test`,
});

export const WORDS = [
  ...recommender("worded", "words.csv", {}),
  { name: "picks", type: "recommend", ...judged("worded"), count: 4 },
  { name: "firsts", type: "table", input: "picks", steps: [{ op: "filter", where: "rank = 1 and hit" }] },
];

const search = {
  grid: { "als.regParam": [0.01, 1] },
  numFolds: 2,
  seed: 1,
  evaluator: { stage: "RankingEvaluator", params: { metricName: "ndcgAtK", k: 3 } },
};

export const MORE_LISTS = [
  { name: "one", type: "recommend", model: "worded", only: "u'7", count: 100 },
  ...recommender(
    "searched",
    "numbers.csv",
    { implicitPrefs: true, ratingCol: "", coldStartStrategy: "drop" },
    { search },
  ),
  { name: "fans", type: "recommend", ...judged("searched"), for: "items", count: 3 },
  ...recommender("indexed", "words.csv", { userCol: "userNumber" }, {}, [
    stageSpec("users", "StringIndexer", { inputCol: "user", outputCol: "userNumber", handleInvalid: "keep" }),
  ]),
  { name: "own", type: "recommend", model: "indexed", heldOut: "indexedParts.test", count: 3 },
];
