// The evaluate cell, for ranked lists.
import { z } from "zod";
import { listsIn, rankingEvaluator } from "../evaluation/ranking-evaluator.ts";
import { rankingMetrics } from "../evaluation/ranking-metrics.ts";
import type { Table } from "../table/table.ts";
import type { Produced } from "./cell-type.ts";
import { evaluatedColumns, type EvaluateCell } from "./evaluate-fields.ts";
import { anyNumber } from "../insight/figures.ts";

export const DEFAULT_LIST_LENGTH = Number(rankingEvaluator.params.k.default);

export const listScores = z.object({
  k: z.number(),
  /** How many lists were judged. */
  lists: z.number(),
  metrics: z.record(z.string(), anyNumber),
  /** The same, for recommending what has the most ratings. */
  baseline: z.record(z.string(), anyNumber).optional(),
});

export const listDetails = listScores.extend({ task: z.literal("ranking") });

export type ListScores = z.infer<typeof listScores>;

export function evaluateLists(
  cell: EvaluateCell,
  table: Table,
): Omit<Produced<never, z.infer<typeof listDetails>>, "outputs"> {
  const { k = DEFAULT_LIST_LENGTH } = cell;
  const metrics = rankingMetrics(listsIn(table, { ...evaluatedColumns(cell, table.schema), k }), k);
  return {
    summary: { metrics },
    details: async () => ({ task: "ranking", k, lists: table.rowCount, metrics }),
  };
}
