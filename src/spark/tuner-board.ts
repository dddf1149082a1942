// What a saved tuner tells of its search: each candidate's params and its mean score.
import { z } from "zod";
import { findEvaluator } from "../evaluation/evaluators.ts";
import { meritOf, type Leaderboard } from "../tuning/leaderboard.ts";
import { withNumbers } from "./param-json.ts";
import { parseLoosely, type SavedFolder } from "./saved-folder.ts";

const gridFields = z
  .array(z.array(z.object({ parent: z.string(), name: z.string(), value: z.string() })))
  .min(1);

/** `ids` are the stages' by their uids. Null where Kindling lacks the metric, or the folder the scores. */
export async function tunerBoard(tuner: SavedFolder, ids: Map<string, string>): Promise<Leaderboard | null> {
  const { avgMetrics, validationMetrics } = tuner.metadata;
  const scores = withNumbers(avgMetrics ?? validationMetrics);
  const { data: grid } = gridFields.safeParse(tuner.params.estimatorParamMaps);
  if (!grid || !Array.isArray(scores) || scores.length !== grid.length) return null;
  const evaluator = await tuner.inside("evaluator");
  const metric = findEvaluator(evaluator.className)?.metrics.find(
    ({ name }) => name === evaluator.params.metricName,
  );
  if (!metric) return null;

  const candidates = grid.map((settings, place) => {
    const entries = settings.map(({ parent, name, value }) => [
      `${ids.get(parent) ?? parent}.${name}`,
      parseLoosely(value),
    ]);
    const mean = Number(scores[place]);
    // Spark keeps no fold's score. With one split, the mean is that.
    return { params: Object.fromEntries(entries), folds: avgMetrics ? [] : [mean], mean };
  });
  const merits = candidates.map(({ mean }) => meritOf(mean, metric));
  const best = merits.indexOf(merits.reduce((most, merit) => Math.max(most, merit)));
  const { name, title, help, higherIsBetter } = metric;
  return { metric: { name, title, help, higherIsBetter }, candidates, best };
}
