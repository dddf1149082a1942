// The cells that recommend items to users, and the columns that call for them.
import type { Pace } from "../../base/pace.ts";
import { DEFAULT_SEED } from "../../cells/split.ts";
import { DEFAULT_FOLDS } from "../../cells/validation-fields.ts";
import { codesOf, countsOf, sampleOf } from "../../insight/samples.ts";
import { groupRows } from "../../stats/groups.ts";
import { findField, namesOfType, NUMERIC } from "../../table/schema.ts";
import { columnOf, type Table } from "../../table/table.ts";
import { code, Names, type Draft } from "./drafting.ts";
import { FEWEST_ROWS } from "./label.ts";

const SURVEYED_ROWS = 200_000;
const MOST_COLUMNS = 8;
const FEWEST_IDS = 10;
const ROWS_PER_ID = 3;
const MOST_GRADES = 101;
const DISTINCT_PAIRS = 0.9;
const LARGE_TABLE = 300_000;

export interface Ratings {
  user: string;
  item: string;
  rating: string;
}

/** Two columns of ids that each repeat, though hardly a pair does, and a column of a few grades. Names only break ties. */
export async function findRatings(all: Table, pace: Pace): Promise<Ratings | undefined> {
  if (all.schema.length > MOST_COLUMNS || all.rowCount < FEWEST_ROWS) return undefined;
  const table = sampleOf(all, SURVEYED_ROWS);
  const sizes = new Map<string, number>();
  for (const name of namesOfType(table.schema, ["string", ...NUMERIC]))
    sizes.set(name, countsOf(await codesOf(table, name, pace)).size);
  const sizeOf = (name: string): number => sizes.get(name) ?? 0;
  const countPairs = async (...names: string[]): Promise<number> =>
    (
      await groupRows(
        names.map((name) => columnOf(table, name)),
        table.rowCount,
        pace,
      )
    ).firstRows.length;
  const likeFirst = (names: string[], like: RegExp): string[] =>
    names.toSorted((left, right) => Number(like.test(right)) - Number(like.test(left)));
  const ids = namesOfType(table.schema, ["string", "integer"]).filter(
    (name) => sizeOf(name) >= FEWEST_IDS && sizeOf(name) <= table.rowCount / ROWS_PER_ID,
  );
  const grades = namesOfType(table.schema, NUMERIC).filter(
    (name) => sizeOf(name) >= 2 && sizeOf(name) <= MOST_GRADES,
  );
  const byFewest = grades.toSorted((left, right) => sizeOf(left) - sizeOf(right));

  for (const user of likeFirst(ids, /user|customer|member|person/i)) {
    for (const item of likeFirst(ids, /item|movie|film|product|book|song/i)) {
      const rating = likeFirst(byFewest, /rating|score|stars/i).find(
        (name) => name !== user && name !== item,
      );
      if (user === item || rating === undefined) continue;
      if ((await countPairs(user, item)) < DISTINCT_PAIRS * table.rowCount) continue;
      // A grade that goes with one id alone, such as a country's region, is no rating.
      if ((await countPairs(user, rating)) > sizeOf(user) && (await countPairs(item, rating)) > sizeOf(item))
        return { user, item, rating };
    }
  }
  return undefined;
}

export function writeRecommending(
  draft: Draft,
  source: string,
  { schema, rowCount }: Table,
  { user, item, rating }: Ratings,
): void {
  draft.say("about ratings", [
    `## Recommending ${code(item)} to ${code(user)}`,
    `Each row reads as one ${code(rating)} that a user gave an item. ` +
      "If that is wrong, change the columns on the ALS card. A fifth of the ratings is held out to test on.",
  ]);
  const gappy = [user, item, rating].filter((name) => findField(schema, name)?.hasMissing);
  const input =
    gappy.length > 0
      ? draft.add("clean", "table", { input: source, steps: [{ op: "dropMissing", columns: gappy }] })
      : source;
  const parts = draft.add("parts", "split", { input, weights: [0.8, 0.2], seed: DEFAULT_SEED });
  draft.say("about search", [
    "ALS learns a few tastes for each user and each item. A user or an item that it never saw gets no prediction, and is left out of the scores.",
  ]);
  const predictionCol = new Names(namesOfType(schema)).claim("prediction");
  const params = {
    userCol: user,
    itemCol: item,
    ratingCol: rating,
    predictionCol,
    coldStartStrategy: "drop",
    seed: DEFAULT_SEED,
  };
  const pipeline = draft.add("tastes", "pipeline", { stages: [{ id: "als", stage: "ALS", params }] });
  const validation = rowCount > LARGE_TABLE ? { trainRatio: 0.8 } : { numFolds: DEFAULT_FOLDS };
  const search = {
    grid: { "als.rank": [5, 10], "als.regParam": [0.05, 0.1, 0.2] },
    ...validation,
    seed: DEFAULT_SEED,
  };
  const model = draft.add("model", "fit", { pipeline, input: `${parts}.train`, search });
  draft.add("picks", "recommend", { model, rated: `${parts}.train`, heldOut: `${parts}.test` });
  draft.add("report", "evaluate", {
    input: draft.add("scored", "predict", { model, input: `${parts}.test` }),
  });
}
