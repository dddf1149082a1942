// What the page shows of a classifier's results.
import { z } from "zod";
import { coarser } from "../evaluation/cuts.ts";
import { SMALLEST_SHARED_GROUP } from "./evaluate-details.ts";
import { anyNumber } from "../insight/figures.ts";

const cut = z.object({
  threshold: z.number(),
  rows: z.number(),
  positives: z.number(),
  negatives: z.number(),
});

export const curvePoints = z.array(z.object({ x: anyNumber, y: anyNumber }));

const twoClasses = z.object({
  isProbability: z.boolean(),
  scale: z.object({ min: z.number(), max: z.number(), step: z.number() }),
  totals: z.object({ positives: z.number(), negatives: z.number() }),
  cuts: z.array(cut).min(1),
  /** The model's own threshold, with the counts of its predictions. */
  own: cut.optional(),
  bins: z.array(
    z.object({
      start: z.number(),
      end: z.number(),
      rows: z.number(),
      positives: z.number(),
      negatives: z.number(),
    }),
  ),
  calibration: z.array(z.object({ rows: z.number(), predicted: z.number(), actual: z.number() })),
  top: z.array(z.object({ rows: z.number(), hits: z.number(), share: anyNumber })),
});

export type TwoClasses = z.infer<typeof twoClasses>;

export const classDetails = z.object({
  task: z.literal("classification"),
  labelCol: z.string(),
  rows: z.number(),
  classes: z.array(z.string()),
  /** The number of the positive class, of two. */
  positive: z.literal([0, 1]).optional(),
  confusion: z.array(z.array(z.number())),
  metrics: z.record(z.string(), anyNumber),
  /** The same for always guessing the commonest class. */
  baseline: z.object({ name: z.string(), metrics: z.record(z.string(), anyNumber) }),
  two: twoClasses.optional(),
  /** Each class against the rest, where there are more than two. */
  curves: z.array(z.object({ number: z.int(), area: anyNumber, points: curvePoints })),
});

export type ClassDetails = z.infer<typeof classDetails>;

export function withoutSingleScores(details: ClassDetails): ClassDetails {
  const { two } = details;
  if (!two) return details;
  const cuts = coarser(two.cuts, details.rows, SMALLEST_SHARED_GROUP);
  const calibration = two.calibration.filter(({ rows }) => rows >= SMALLEST_SHARED_GROUP);
  return { ...details, two: cuts.length > 0 ? { ...two, cuts, calibration } : undefined };
}
