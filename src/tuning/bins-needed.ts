import { Problem } from "../base/problem.ts";
import { fitPipeline, runInStage, type Workplace } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import type { Table } from "../table/table.ts";

function lacksBins(error: unknown): error is Problem {
  return error instanceof Problem && error.fault.param?.endsWith("maxBins") === true;
}

/**
 * A fold may lack some categories, and so ask for fewer bins than the next fold or the last fit will need.
 * For that fault this gives the one that all rows meet. Any other error is returned as it is.
 */
export async function withBinsForAllRows(
  error: unknown,
  candidates: Stage[][],
  table: Table,
  workplace: Workplace,
): Promise<unknown> {
  if (!lacksBins(error)) return error;
  try {
    for (const stages of candidates) {
      const place = stages.findIndex(({ id }) => id === error.fault.stage);
      if (place < 0) continue;
      const rows = await (await fitPipeline(stages.slice(0, place), table, workplace)).outputRows();
      const { definition, params } = stages[place];
      await runInStage(stages[place], async () => definition.training?.prepare(params, rows, workplace.pace));
    }
  } catch (found) {
    if (lacksBins(found) || !(found instanceof Problem)) return found;
  }
  return error;
}
