import { z } from "zod";
import { TIME_PARTS } from "../stats/grouping.ts";
import { anyNumber } from "../insight/figures.ts";

/** The mean of a smaller group comes too close to showing its rows. */
export const SMALLEST_SHARED_GROUP = 5;

const metrics = z.object({ rmse: anyNumber, mse: anyNumber, r2: anyNumber, mae: anyNumber, var: anyNumber });

const group = z.object({
  label: z.string(),
  rows: z.number(),
  actual: anyNumber,
  predicted: anyNumber,
  residual: anyNumber,
  low: anyNumber,
  high: anyNumber,
});

export const evaluateDetails = z.object({
  labelCol: z.string(),
  rows: z.number(),
  metrics,
  /** The same metrics for always guessing one number: the training rows' mean if known, or else that of these rows. */
  baseline: z.object({ metrics, isTrainingMean: z.boolean() }),
  groupBy: z.object({ column: z.string(), part: z.enum(TIME_PARTS).optional() }).optional(),
  by: z.object({ title: z.string(), isOrdered: z.boolean(), groups: z.array(group) }).nullable(),
  points: z.array(z.object({ actual: anyNumber, predicted: anyNumber })),
  residualBins: z.array(z.object({ start: anyNumber, end: anyNumber, rows: z.number() })),
  meanResidual: anyNumber,
});

export type EvaluateDetails = z.infer<typeof evaluateDetails>;

export function withoutSingleRows(details: EvaluateDetails): EvaluateDetails {
  const groups = details.by?.groups.filter(({ rows }) => rows >= SMALLEST_SHARED_GROUP) ?? [];
  return { ...details, points: [], by: details.by && groups.length > 0 ? { ...details.by, groups } : null };
}
