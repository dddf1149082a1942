// The best items for users, or the best users for items.
import { sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import type { FittedStage } from "../../pipeline/stage.ts";
import type { Table } from "../../table/table.ts";
import { knownMean } from "../regression/regressor.ts";
import type { AlsValues } from "./als-params.ts";
import { ratingsIn } from "./als.ts";
import { placesIn } from "./ids.ts";
import { predictedRating, type Recommender } from "./recommender.ts";

const PRODUCTS_PER_CHUNK = 1 << 21;

export type Audience = "users" | "items";

export interface FittedRecommender {
  model: Recommender;
  params: AlsValues;
}

export interface Pick {
  /** On the other side. */
  place: number;
  rating: number;
}

/** By a place of the audience, places on the other side. */
export type Pairs = Map<number, Set<number>>;

export function asRecommender(stage: FittedStage | undefined): FittedRecommender | undefined {
  return stage?.definition.family === "Recommendation"
    ? (stage as FittedStage & FittedRecommender)
    : undefined;
}

export const otherSide = (audience: Audience): Audience => (audience === "users" ? "items" : "users");

/** The pairs in some rows that the model knows both of, where `counts` says so of the row. */
export async function pairsIn(
  { model, params }: FittedRecommender,
  audience: Audience,
  table: Table,
  pace: Pace,
  counts: (row: number) => boolean = () => true,
): Promise<Pairs> {
  const places = {
    users: await placesIn(table, params.userCol, model.users.ids, pace),
    items: await placesIn(table, params.itemCol, model.items.ids, pace),
  };
  const [own, others] = [places[audience], places[otherSide(audience)]];
  const pairs: Pairs = new Map();
  await pace.inChunks(table.rowCount, (start, end) => {
    for (let row = start; row < end; row++) {
      if (own[row] >= 0 && others[row] >= 0 && counts(row))
        pairs.set(own[row], (pairs.get(own[row]) ?? new Set<number>()).add(others[row]));
    }
  });
  return pairs;
}

/** The pairs that a recommendation should find: used at all, or rated at least as high as the training rows' mean, or else as these rows'. */
export function likedPairsIn(
  fitted: FittedRecommender,
  audience: Audience,
  table: Table,
  pace: Pace,
): Promise<Pairs> {
  const { model, params } = fitted;
  const ratings = ratingsIn(table, params.ratingCol);
  const mean = knownMean(model) ?? sum(ratings) / ratings.length;
  const isLiked = (row: number): boolean => (params.implicitPrefs ? ratings[row] > 0 : ratings[row] >= mean);
  return pairsIn(fitted, audience, table, pace, isLiked);
}

/** For each of the `places`, the best first. Of equals, the lower id comes first. */
export async function topPicks(
  model: Recommender,
  {
    audience,
    places,
    count,
    leftOut,
  }: { audience: Audience; places: readonly number[]; count: number; leftOut?: Pairs },
  pace: Pace,
): Promise<Pick[][]> {
  const [own, others] = [model[audience], model[otherSide(audience)]];
  const lists: Pick[][] = [];
  function pickFor(place: number): Pick[] {
    const excluded = leftOut?.get(place);
    const best: Pick[] = [];
    let floor = -Infinity;
    for (let other = 0; other < others.ids.length; other++) {
      const rating = predictedRating(model.rank, own, place, others, other);
      if (!(rating > floor) || excluded?.has(other)) continue;
      best.splice(best.findLastIndex((pick) => pick.rating >= rating) + 1, 0, { place: other, rating });
      if (best.length > count) best.pop();
      if (best.length === count) floor = best[count - 1].rating;
    }
    return best;
  }
  await pace.inChunks(
    places.length,
    (start, end) => lists.push(...places.slice(start, end).map(pickFor)),
    Math.min(1024, Math.ceil(PRODUCTS_PER_CHUNK / others.factors.length)),
  );
  return lists;
}
