import { z } from "zod";
import type { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { formatCount, freeName, joinWords, quote } from "../base/words.ts";
import { rankingMetrics } from "../evaluation/ranking-metrics.ts";
import { transformAll } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import { placeOfId, type Id } from "../stages/recommendation/ids.ts";
import { idField, type Factors } from "../stages/recommendation/recommender.ts";
import {
  asRecommender,
  likedPairsIn,
  otherSide,
  pairsIn,
  topPicks,
  type Audience,
  type FittedRecommender,
  type Pairs,
  type Pick,
} from "../stages/recommendation/top-picks.ts";
import { numberColumn, rowTaker, type Column } from "../table/column.ts";
import { columnFrom } from "../table/datum.ts";
import type { Field, Schema } from "../table/schema.ts";
import type { Table } from "../table/table.ts";
import { defineCell, type Kind, type Produced } from "./cell-type.ts";
import { DEFAULT_LIST_LENGTH, listScores, type ListScores } from "./evaluate-lists.ts";
import type { Model } from "./model-file.ts";

export const MOST_OFFERED_IDS = 1000;
const MOST_ROWS = 20_000_000;

const fields = z.strictObject({
  model: z.string(),
  for: z.enum(["users", "items"]).optional(),
  count: z.int().min(1).optional(),
  /** The id of the one user, or item, to list for. */
  only: z.union([z.string(), z.number()]).optional(),
  /** Rows whose pairs are left out. */
  rated: z.string().optional(),
  /** Rows that the lists are scored against. */
  heldOut: z.string().optional(),
});

export type RecommendCell = z.infer<typeof fields>;

const details = z.object({
  /** The first ids that `only` can name. */
  ids: z.array(z.string()),
  scores: listScores.optional(),
});

export type RecommendDetails = z.infer<typeof details>;

type Inputs = { model: Model; rated?: Table; heldOut?: Table };

export function requireRecommender(stages: readonly Stage[]): number {
  const index = stages.findLastIndex(({ definition }) => definition.family === "Recommendation");
  if (index >= 0) return index;
  throw new Problem(
    "This model is no recommender.",
    "Fit a pipeline with an ALS stage, and choose that model.",
  );
}

/** `known` has the first few ids. */
export function unknownId(column: string, only: Id, known: Id[]): Problem {
  return new Problem(
    `only: The model never saw the ${column} ${quote(only)}.`,
    `Use one from its training rows, such as ${joinWords(known.map(quote), "or")}.`,
    { fixes: [{ kind: "field", label: "List for all", path: ["only"], value: undefined }] },
  );
}

function placesWanted({ column, ids }: Factors, only: RecommendCell["only"]): number[] {
  if (only === undefined) return [...ids.keys()];
  const place = placeOfId(ids, only);
  if (place < 0) throw unknownId(column, only, Array.from<Id>(ids.slice(0, 3)));
  return [place];
}

export function picksSchema(owner: Field, pick: Field, hasHits: boolean): Schema {
  const wanted: Field[] = [
    owner,
    { name: "rank", type: "integer" },
    pick,
    { name: "prediction", type: "double" },
  ];
  if (hasHits) wanted.push({ name: "hit", type: "boolean" });
  const names: string[] = [];
  for (const { name } of wanted) names.push(freeName(name, names));
  return wanted.map((field, place) => ({ ...field, name: names[place] }));
}

function idColumn(side: Factors, places: number[]): Column {
  return rowTaker(Uint32Array.from(places))(columnFrom(idField(side), side.ids));
}

/** A row for each pick. */
function tableOfPicks(
  { model }: FittedRecommender,
  audience: Audience,
  places: number[],
  lists: Pick[][],
  liked?: Pairs,
): Table {
  const rows = lists.flatMap((picks, index) =>
    picks.map((pick, rank) => ({ ...pick, owner: places[index], rank })),
  );
  const numbers = (valueOf: (row: (typeof rows)[number]) => number): Column =>
    numberColumn(Float64Array.from(rows, valueOf));
  const [owners, others] = [model[audience], model[otherSide(audience)]];
  const columns = [
    idColumn(
      owners,
      rows.map(({ owner }) => owner),
    ),
    numbers(({ rank }) => rank + 1),
    idColumn(
      others,
      rows.map(({ place }) => place),
    ),
    numbers(({ rating }) => rating),
  ];
  if (liked) columns.push(numbers(({ owner, place }) => Number(liked.get(owner)?.has(place) ?? false)));
  return {
    rowCount: rows.length,
    schema: picksSchema(idField(owners), idField(others), liked !== undefined),
    columns,
  };
}

function byPopularity(rated: Pairs): number[] {
  const counts = new Map<number, number>();
  for (const places of rated.values()) {
    for (const place of places) counts.set(place, (counts.get(place) ?? 0) + 1);
  }
  return [...counts]
    .toSorted((left, right) => right[1] - left[1] || left[0] - right[0])
    .map(([place]) => place);
}

/** Only those lists are judged whose owner liked something in the held-out rows. */
function scoresOf(places: number[], lists: Pick[][], k: number, liked: Pairs, rated?: Pairs): ListScores {
  const judged = places.flatMap((owner, index) => {
    const wanted = liked.get(owner);
    return wanted ? [{ owner, wanted, picks: lists[index].map(({ place }) => place) }] : [];
  });
  const scores = { k, lists: judged.length, metrics: rankingMetrics(judged, k) };
  if (!rated) return scores;
  const popular = byPopularity(rated);
  const plain = judged.map(({ owner, wanted }) => {
    const known = rated.get(owner) ?? new Set();
    return {
      wanted,
      picks: popular
        .slice(0, k + known.size)
        .filter((place) => !known.has(place))
        .slice(0, k),
    };
  });
  return { ...scores, baseline: rankingMetrics(plain, k) };
}

async function recommend(
  cell: RecommendCell,
  { model: { stages }, rated, heldOut }: Inputs,
  pace: Pace,
): Promise<{ table: Table; ids: Id[]; scores?: ListScores }> {
  const { for: audience = "users", count = DEFAULT_LIST_LENGTH } = cell;
  const index = requireRecommender(stages);
  const fitted = asRecommender(stages[index]) as FittedRecommender;
  const { model } = fitted;
  const places = placesWanted(model[audience], cell.only);
  const rowCount = places.length * Math.min(count, model[otherSide(audience)].ids.length);
  if (rowCount > MOST_ROWS)
    throw new Problem(
      `count: That would be ${formatCount(rowCount)} rows.`,
      "Lower count, or list for one id only.",
    );

  const asLearned = (rows: Table): Promise<Table> => transformAll(stages.slice(0, index), rows, pace);
  const leftOut = rated && (await pairsIn(fitted, audience, await asLearned(rated), pace));
  const liked = heldOut && (await likedPairsIn(fitted, audience, await asLearned(heldOut), pace));
  const lists = await topPicks(model, { audience, places, count, leftOut }, pace);
  return {
    table: tableOfPicks(fitted, audience, places, lists, liked),
    ids: Array.from<Id>(model[audience].ids.slice(0, MOST_OFFERED_IDS)),
    scores: liked && scoresOf(places, lists, count, liked, leftOut),
  };
}

function scoreNotes(scores: ListScores | undefined): string[] {
  if (scores?.lists === 0)
    return ["The held-out rows have no liked pair for these lists, so there is nothing to score."];
  if (!scores?.baseline || scores.metrics.ndcgAtK >= scores.baseline.ndcgAtK) return [];
  return [
    "Listing the most popular would do better. A model of ratings favours what few have rated highly. " +
      "For lists, try implicitPrefs, or search by NDCG.",
  ];
}

export function recommendResult(
  rows: number,
  found: ListScores | undefined,
  firstIds: () => Promise<Id[]>,
): Omit<Produced<never, RecommendDetails>, "outputs"> {
  const scores = found?.lists === 0 ? undefined : found;
  return {
    summary: { rows, ...(scores && { metrics: scores.metrics, baseline: scores.baseline }) },
    notes: scoreNotes(found),
    details: async () => ({ ids: (await firstIds()).map(String), scores }),
  };
}

export const recommendCell = defineCell({
  type: "recommend",
  fields,
  links: { model: "model" },
  moreLinks: (cell) =>
    ["rated", "heldOut"].flatMap((field): [string, Kind][] =>
      cell[field] === undefined ? [] : [[field, "table"]],
    ),
  outputs: { main: "table" },
  details,

  // The types of the ids are known only by running.
  check(_cell, { model }) {
    if (model) requireRecommender(model.stages);
    return {};
  },

  async run(cell, inputs, { pace }) {
    const { table, ids, scores } = await recommend(cell, inputs, pace);
    return { outputs: { main: table }, ...recommendResult(table.rowCount, scores, async () => ids) };
  },
});
