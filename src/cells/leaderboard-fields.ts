// A leaderboard as it is stored, and as the command reports it.
import { z } from "zod";
import { without } from "../base/collections.ts";
import { anyNumber } from "../insight/figures.ts";
import { meanScore, type Leaderboard, type Standing } from "../tuning/leaderboard.ts";

const scores = z.array(anyNumber.nullable());
export const pointFields = z.object({
  learner: z.string().optional(),
  params: z.record(z.string(), z.unknown()),
});

export const leaderboardFields: z.ZodType<Leaderboard> = z
  .object({
    metric: z.object({ name: z.string(), title: z.string(), help: z.string(), higherIsBetter: z.boolean() }),
    candidates: z
      .array(
        pointFields.extend({
          folds: scores,
          mean: anyNumber.nullable(),
          others: z.record(z.string(), scores).optional(),
          glance: anyNumber.optional(),
          error: z.string().optional(),
          key: z.string().optional(),
        }),
      )
      .min(1),
    best: z.int().nonnegative().nullable(),
    chosen: z.int().nonnegative().optional(),
    fits: z.number().optional(),
    reused: z.number().optional(),
    nested: z
      .object({
        scores: z.array(anyNumber),
        winners: z.array(pointFields),
        features: z.array(z.object({ name: z.string(), count: z.number() })),
      })
      .optional(),
  })
  .refine(
    ({ best, chosen = 0, candidates }) => Math.max(best ?? 0, chosen) < candidates.length,
    "The winner is not among the candidates",
  );

/** A search that the cell made before its latest. */
export const pastSearchFields = z.object({
  winner: pointFields,
  metric: z.string(),
  score: anyNumber,
  candidates: z.number(),
  ms: z.number(),
});

export type PastSearch = z.infer<typeof pastSearchFields>;

/** Without what tells of one run alone, so that the same model always makes the same file. */
export function lastingPart({ metric, candidates, best, chosen, nested }: Leaderboard): Leaderboard {
  return {
    metric,
    candidates: candidates.map((standing) => ({ ...standing, key: undefined })),
    best,
    chosen,
    nested,
  };
}

function reportStanding({ others = {}, ...standing }: Standing): Record<string, unknown> {
  const means = Object.entries(others).map(([name, folds]) => [name, meanScore(folds)]);
  return {
    ...without<unknown>(standing, "key"),
    ...(standing.mean !== null && means.length > 0 && { metrics: Object.fromEntries(means) }),
  };
}

export function reportSearch({
  metric,
  candidates,
  best,
  chosen,
  fits,
  nested,
}: Leaderboard): Record<string, unknown> {
  const winner = candidates[best ?? 0];
  return {
    metric: metric.name,
    candidates: candidates.map(reportStanding),
    best: winner.params,
    ...(winner.learner !== undefined && { bestLearner: winner.learner }),
    ...(chosen !== undefined && { chosen }),
    ...(fits !== undefined && { fits }),
    ...(nested && { nested: { mean: meanScore(nested.scores), ...nested } }),
  };
}
