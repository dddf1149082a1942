// The fits of one fold as a tree: candidates share a branch for as long as their stages agree.
import { groupBy, sum, without } from "../base/collections.ts";
import { trainingCost } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";

/** What to do with a fold's rows once the stages before have been applied. */
export interface Plan {
  /** The candidates that pass through here. */
  members: number[];
  /** Whether they have no stage left, and are to be scored. */
  isFinished: boolean;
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

/** Stages that agree on this are read off one run. */
export function paramsOfRun({ definition, params }: Stage): unknown {
  return without(params, definition.training?.rounds?.param ?? "");
}

function planRun(members: number[], candidates: Stage[][], depth: number): Run {
  const stageOf = (candidate: number): Stage => candidates[candidate][depth];
  const roundsParam = stageOf(members[0]).definition.training?.rounds?.param;
  const roundsOf = (candidate: number): number =>
    roundsParam ? Number(stageOf(candidate).params[roundsParam]) : 0;
  const readings = groupBy(members, roundsOf)
    .toSorted((left, right) => roundsOf(left[0]) - roundsOf(right[0]))
    .map((group) => ({ stage: stageOf(group[0]), next: planSearch(group, candidates, depth + 1) }));
  return { stage: readings[readings.length - 1].stage, readings };
}

/** `members` are places in `candidates`, and have the same list of stages, each with its own params. */
export function planSearch(members: number[], candidates: Stage[][], depth = 0): Plan {
  const stageOf = (candidate: number): Stage => candidates[candidate][depth];
  const plan: Plan = { members, isFinished: depth === candidates[members[0]].length, light: [], batches: [] };
  if (plan.isFinished) return plan;

  const { training } = stageOf(members[0]).definition;
  if (!training) {
    const light = groupBy(members, (candidate) => stageOf(candidate).params).map((group) => ({
      stage: stageOf(group[0]),
      next: planSearch(group, candidates, depth + 1),
    }));
    return { ...plan, light };
  }

  const sharingData = groupBy(members, (candidate) =>
    training.preparedFrom.map((name) => stageOf(candidate).params[name]),
  );
  const batches = sharingData.map((batch) =>
    groupBy(batch, (candidate) => paramsOfRun(stageOf(candidate)))
      .map((group) => planRun(group, candidates, depth))
      // The longest first, so that no worker is left alone with it at the end.
      .toSorted((left, right) => trainingCost(right.stage) - trainingCost(left.stage)),
  );
  return { ...plan, batches };
}

export function membersOf(runs: Run[]): number[] {
  return runs.flatMap(({ readings }) => readings.flatMap(({ next }) => next.members));
}

export function planCost({ light, batches }: Plan): number {
  const runs = batches.flat();
  const branches = [...light, ...runs.flatMap((run) => run.readings)];
  return sum(runs.map((run) => trainingCost(run.stage))) + sum(branches.map(({ next }) => planCost(next)));
}
