import { param, type ValuesOf } from "../../pipeline/params.ts";
import { checkpointInterval, predictionCol, seed, storageLevel } from "../../pipeline/shared-params.ts";
import { NUMERIC } from "../../table/schema.ts";
import { maxIter } from "../convergence.ts";
import { regParam } from "../linear/linear-params.ts";

const ID_TYPES = [...NUMERIC, "string"] as const;

const blocks = (side: string): ReturnType<typeof param.integer> =>
  param.integer({
    label: `Blocks of ${side}`,
    help: `How many parts Spark cuts the ${side} into. It changes the random start, as a seed does.`,
    min: 1,
    default: 10,
  });

export const alsParams = {
  userCol: param.column({
    label: "Users",
    help: "The column of user ids: text, or whole numbers of any size.",
    accepts: ID_TYPES,
    default: "user",
    namedLike: "user|customer|client|member|reader|viewer|person|account",
    common: true,
  }),
  itemCol: param.column({
    label: "Items",
    help: "The column of item ids: text, or whole numbers of any size.",
    accepts: ID_TYPES,
    default: "item",
    namedLike: "item|movie|film|product|book|song|track|artist|article|title|sku|isbn",
    common: true,
  }),
  ratingCol: param.column({
    label: "Ratings",
    help: "The column of ratings, or of counts such as plays. With none, every row counts as a 1.",
    accepts: NUMERIC,
    onlyForFitting: true,
    mayBeEmpty: true,
    default: "rating",
    namedLike: "rating|score|stars|count|plays|quantity",
    common: true,
  }),
  rank: param.integer({
    label: "Rank",
    help: "How many numbers describe each user and item. More can tell finer tastes apart, and overfits sooner.",
    min: 1,
    default: 10,
    worthTrying: [5, 10, 20],
    common: true,
    brief: "rank {}",
  }),
  regParam: {
    ...regParam,
    help: "How hard large factors are penalised, for each rating.",
    default: 0.1,
    worthTrying: [0.05, 0.1, 0.2],
  },
  implicitPrefs: param.flag({
    label: "Implicit",
    help: "Whether the ratings are counts of use, such as clicks, where no rating means little interest.",
    default: false,
    common: true,
  }),
  coldStartStrategy: param.choice({
    label: "Unseen users or items",
    help: "With nan their rows get the prediction NaN, which no score can take. With drop they are left out.",
    options: ["nan", "drop"],
    default: "nan",
    starter: "drop",
    common: true,
  }),
  maxIter: {
    ...maxIter,
    help: "How often it solves for the items, and then for the users.",
    default: 10,
    worthTrying: [5, 10, 20],
    common: false,
  },
  alpha: param.number({
    label: "Confidence",
    help: "For implicit ratings: how much more a pair counts for each unit of its rating.",
    min: 0,
    default: 1,
    worthTrying: [1, 10, 40],
  }),
  nonnegative: param.flag({
    label: "No negative factors",
    help: "Whether every factor is 0 or more, and so every prediction.",
    default: false,
    worthTrying: [false, true],
  }),
  seed: { ...seed, help: "The same seed starts from the same factors." },
  predictionCol,
  numUserBlocks: blocks("users"),
  numItemBlocks: blocks("items"),
  blockSize: param.integer({
    label: "Block size",
    help: "How many factors Spark multiplies at once. It changes no result.",
    min: 1,
    default: 4096,
  }),
  checkpointInterval,
  intermediateStorageLevel: storageLevel,
  finalStorageLevel: {
    ...storageLevel,
    label: "Final storage level",
    options: [...storageLevel.options, "NONE"],
  },
};

export type AlsValues = ValuesOf<typeof alsParams>;
