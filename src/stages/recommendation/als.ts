import { rowsWhere, sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { formatNumber, plural, quote } from "../../base/words.ts";
import { finiteNumbers } from "../../pipeline/labels.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { rowsByGroup } from "../../stats/groups.ts";
import { numberColumn } from "../../table/column.ts";
import type { Field } from "../../table/schema.ts";
import { takeRows, withColumn, type Table } from "../../table/table.ts";
import { knownMean } from "../regression/regressor.ts";
import { alsParams, type AlsValues } from "./als-params.ts";
import { alternate, type Side } from "./alternating.ts";
import { indexIds, placesIn, type IndexedIds } from "./ids.ts";
import { isRecommender, predictedRating, type Recommender } from "./recommender.ts";

type Ratings = Record<"users" | "items", IndexedIds & Side>;

/** In float32, as Spark takes them. */
export function ratingsIn(table: Table, ratingCol: string): Float64Array {
  if (ratingCol === "") return new Float64Array(table.rowCount).fill(1);
  return finiteNumbers(table, ratingCol, "ratingCol").map(Math.fround);
}

async function prepare(
  { userCol, itemCol, ratingCol }: AlsValues,
  table: Table,
  pace: Pace,
): Promise<Ratings> {
  const users = await indexIds(table, userCol, "userCol", pace);
  const items = await indexIds(table, itemCol, "itemCol", pace);
  const ratings = ratingsIn(table, ratingCol);
  function sideOf({ places, ...ids }: typeof users, other: typeof users): IndexedIds & Side {
    const { rows, starts } = rowsByGroup({ groupOf: places, firstRows: new Uint32Array(ids.numbers.length) });
    return {
      ...ids,
      starts,
      others: rows.map((row) => other.places[row]),
      ratings: ratings.map((_, at) => ratings[rows[at]]),
    };
  }
  return { users: sideOf(users, items), items: sideOf(items, users) };
}

function train(
  { users, items }: Ratings,
  values: AlsValues,
  onProgress: (share: number) => void,
): Recommender {
  const [userFactors, itemFactors] = alternate(users, items, values, onProgress);
  return {
    rank: values.rank,
    users: { column: users.column, ids: users.ids, factors: userFactors },
    items: { column: items.column, ids: items.ids, factors: itemFactors },
    ratingCount: users.ratings.length,
    meanLabel: sum(users.ratings) / users.ratings.length,
  };
}

function ratingField(values: AlsValues, model?: Recommender): Field {
  const rates = { isImplicit: values.implicitPrefs };
  return {
    name: values.predictionCol,
    type: "double",
    predicts: { task: "regression", labelCol: values.ratingCol, baseline: knownMean(model), rates },
  };
}

function show({ users, items, ratingCount, rank, meanLabel }: Recommender): View[] {
  const [userCount, itemCount] = [users.ids.length, items.ids.length];
  const filled = formatNumber((100 * ratingCount) / (userCount * itemCount));
  const source = Number.isNaN(ratingCount)
    ? ". "
    : `, from ${plural(ratingCount, "rating")} with a mean of ${formatNumber(meanLabel)}. Those are ${filled}% of all pairs. `;
  const text =
    `It learned ${plural(rank, "factor")} for each of ${plural(userCount, "user")} and ${plural(itemCount, "item")}${source}` +
    "A Recommend cell lists the best items for each user.";
  return [{ kind: "note", text }];
}

export const als = defineStage<typeof alsParams, Recommender, Ratings>({
  name: "ALS",
  title: "Recommender",
  help: "Learns the tastes of users and the traits of items from ratings, and predicts the ratings that are not there.",
  family: "Recommendation",
  followsSpark: {
    level: "close",
    note: "The start is Spark's and factors are float32, so predictions agree to about 1e-5. Spark takes only 32-bit ids, and needs a column of ratings.",
  },
  id: "als",
  params: alsParams,

  adds(values) {
    if (values.userCol !== values.itemCol) return [ratingField(values)];
    throw new Problem(`itemCol: ${quote(values.itemCol)} is also the column of users.`, "Pick another.", {
      param: "itemCol",
    });
  },

  training: {
    preparedFrom: ["userCol", "itemCol", "ratingCol"],
    prepare,
    train,
    cost: ({ rank, maxIter, nonnegative }) => (maxIter + 1) * rank * (rank + 10) * (nonnegative ? 4 : 1),
  },

  async transform(model, values, table, pace): Promise<Table> {
    const users = await placesIn(table, values.userCol, model.users.ids, pace);
    const items = await placesIn(table, values.itemCol, model.items.ids, pace);
    const isSeen = (row: number): boolean => users[row] >= 0 && items[row] >= 0;
    const predictions = new Float64Array(table.rowCount).fill(Number.NaN);
    await pace.inChunks(table.rowCount, (start, end) => {
      for (let row = start; row < end; row++) {
        if (isSeen(row))
          predictions[row] = predictedRating(model.rank, model.users, users[row], model.items, items[row]);
      }
    });
    const output = withColumn(table, ratingField(values, model), numberColumn(predictions));
    return values.coldStartStrategy === "drop" && predictions.some(Number.isNaN)
      ? takeRows(output, rowsWhere(table.rowCount, isSeen))
      : output;
  },

  isModel: isRecommender,
  show,
  report: ({ users, items, ratingCount }) => ({
    users: users.ids.length,
    items: items.ids.length,
    ...(!Number.isNaN(ratingCount) && { ratings: ratingCount }),
  }),
});
