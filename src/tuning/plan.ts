// The fits of one fold as a tree: candidates share a branch for as long as their stages agree.
import { groupBy, sum, without } from "../base/collections.ts";
import { trainingCost } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";

/** What to do with a fold's rows once the stages before have been applied. */
export interface Plan {
  /** The candidates that have no stage left, to be scored. */
  finished: number[];
  /** Stages that are fitted beside the table. */
  light: { stage: Stage; next: Plan }[];
  /** Stages that are trained on the pool. The runs of one batch share their prepared data. */
  batches: Run[][];
}

export interface Run {
  stage: Stage;
  /** The results that are read off this run, by ascending rounds where the stage has rounds. */
  readings: { stage: Stage; next: Plan }[];
}

function planRun(members: number[], candidates: Stage[][], depth: number): Run {
  const stageOf = (candidate: number): Stage => candidates[candidate][depth];
  const roundsParam = stageOf(members[0]).definition.training?.rounds?.param;
  const roundsOf = (candidate: number): number =>
    roundsParam ? Number(stageOf(candidate).params[roundsParam]) : 0;
  const readings = groupBy(members, roundsOf)
    .toSorted((left, right) => roundsOf(left[0]) - roundsOf(right[0]))
    .map((group) => ({ stage: stageOf(group[0]), next: planFrom(group, candidates, depth + 1) }));
  return { stage: readings[readings.length - 1].stage, readings };
}

function planFrom(members: number[], candidates: Stage[][], depth: number): Plan {
  const stageOf = (candidate: number): Stage => candidates[candidate][depth];
  if (depth === candidates[0].length) return { finished: members, light: [], batches: [] };

  const { training } = stageOf(members[0]).definition;
  if (!training) {
    const light = groupBy(members, (candidate) => stageOf(candidate).params).map((group) => ({
      stage: stageOf(group[0]),
      next: planFrom(group, candidates, depth + 1),
    }));
    return { finished: [], light, batches: [] };
  }

  const sharingData = groupBy(members, (candidate) =>
    training.preparedFrom.map((name) => stageOf(candidate).params[name]),
  );
  const batches = sharingData.map((batch) =>
    groupBy(batch, (candidate) => without(stageOf(candidate).params, training.rounds?.param ?? ""))
      .map((group) => planRun(group, candidates, depth))
      // The longest first, so that no worker is left alone with it at the end.
      .toSorted((left, right) => trainingCost(right.stage) - trainingCost(left.stage)),
  );
  return { finished: [], light: [], batches };
}

/** Each candidate is the same list of stages, with its own params. */
export function planSearch(candidates: Stage[][]): Plan {
  return planFrom([...candidates.keys()], candidates, 0);
}

export function planCost({ light, batches }: Plan): number {
  const runs = batches.flat();
  const branches = [...light, ...runs.flatMap((run) => run.readings)];
  return sum(runs.map((run) => trainingCost(run.stage))) + sum(branches.map(({ next }) => planCost(next)));
}
