// How much work a search is, and how long that will take.
import { groupBy, spreadRows, sum } from "../base/collections.ts";
import { attempt } from "../base/problem.ts";
import { fitPipeline, trainingCost, type Workplace } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import { takeRows, type Table } from "../table/table.ts";
import { splitCount, trainingShare } from "./folds.ts";
import { planCost, planSearch } from "./plan.ts";
import type { Search } from "./search-definition.ts";
import { drawPoints, expectedWork, gridPoints } from "./strategies.ts";

const SAMPLED_CANDIDATES = 30;
const PROBE_ROWS = [500, 4000];
const PROBE_ROUNDS = 10;

export interface LearnerCost {
  /** A candidate of middling cost, without the stages that are fitted once. */
  typical: Stage[];
  /** Of all its candidates on one split, in the units of `trainingCost`. */
  perSplit: number;
  dearest: number;
}

export function pipelineCost(stages: readonly Stage[]): number {
  return sum(stages.map(trainingCost));
}

export function learnerCosts(search: Search): LearnerCost[] {
  const points = search.strategy === "grid" ? gridPoints(search) : drawPoints(search, SAMPLED_CANDIDATES);
  const scale = expectedWork(search) / points.length;
  return groupBy(points, ({ learner }) => learner ?? "").map((own) => {
    const candidates = own.map((point) =>
      (attempt(() => search.resolve(point)).value ?? search.first).stages.slice(search.fittedOnce),
    );
    const byCost = candidates.toSorted((left, right) => pipelineCost(left) - pipelineCost(right));
    return {
      typical: byCost[Math.floor(byCost.length / 2)],
      perSplit:
        scale *
        sum(
          groupBy([...candidates.keys()], (place) =>
            candidates[place].map(({ definition }) => definition.name),
          ).map((members) => planCost(planSearch(members, candidates))),
        ),
      dearest: pipelineCost(byCost[byCost.length - 1]),
    };
  });
}

function shortened(stage: Stage): Stage {
  const lengths = ["maxIter", "numTrees"].filter((name) => Number(stage.params[name]) > PROBE_ROUNDS);
  return {
    ...stage,
    params: { ...stage.params, ...Object.fromEntries(lengths.map((name) => [name, PROBE_ROUNDS])) },
  };
}

/** Times short fits on two small samples, and gives the milliseconds for a unit of cost on any number of rows. */
async function probe(stages: Stage[], table: Table, workplace: Workplace): Promise<(rows: number) => number> {
  const short = stages.map(shortened);
  const sizes = PROBE_ROWS.map((most) => Math.min(most, table.rowCount));
  const times: number[] = [];
  // The first round only warms up the worker.
  for (const size of [sizes[1], ...sizes]) {
    const started = performance.now();
    await fitPipeline(short, takeRows(table, spreadRows(table.rowCount, size)), workplace);
    times.push(performance.now() - started);
  }
  const [, small, large] = times;
  const perRow = Math.max((large - small) / (sizes[1] - sizes[0] || Infinity), large / sizes[1] / 4);
  return (rows) => Math.max(large / 4, large + perRow * (rows - sizes[1])) / (pipelineCost(short) || 1);
}

/** A rough figure, in milliseconds, for a search or a plain fit. */
export async function estimateTime(
  plan: Search | Stage[],
  table: Table,
  workplace: Workplace,
): Promise<number> {
  const { rowCount } = table;
  if (Array.isArray(plan)) return (pipelineCost(plan) || 1) * (await probe(plan, table, workplace))(rowCount);
  const head = plan.first.stages.slice(0, plan.fittedOnce);
  const splits = splitCount(plan.validation, rowCount);
  const lanes = Math.min(workplace.trainers.size, splits * expectedWork(plan));
  let [searching, refit] = [0, 0];
  for (const { typical, perSplit, dearest } of learnerCosts(plan)) {
    const unitOn = await probe([...head, ...typical], table, workplace);
    searching += (perSplit * splits * unitOn(rowCount * trainingShare(plan.validation))) / lanes;
    refit = Math.max(refit, dearest * unitOn(rowCount));
  }
  return (
    (Math.min(searching, 1000 * (plan.budget.maxSeconds ?? Infinity)) + refit) * (1 + (plan.nested ?? 0))
  );
}
