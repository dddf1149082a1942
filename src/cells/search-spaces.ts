// From the grid of a search and its pipelines, to what each learner may try.
import { Problem, type Fix } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { INNER, innerOwner, paramPath } from "../pipeline/inner-stage.ts";
import type { Param } from "../pipeline/params.ts";
import type { StageSpec } from "../pipeline/stage.ts";
import { findStage } from "../stages/registry.ts";
import { parseGridKey, type Grid } from "../tuning/grid.ts";
import { numbersOn, type Axis, type Scale, type Space } from "../tuning/space.ts";

/** The cell's own pipeline, and then its rivals. */
export type Pipelines = readonly (readonly StageSpec[])[];

function paramAt(specs: readonly StageSpec[], key: string): Param | undefined {
  const { stageId, param } = parseGridKey(key);
  const spec = specs.find(({ id }) => id === stageId);
  const { params = {} } = findStage(spec?.stage ?? "") ?? {};
  const path = paramPath(param);
  return path.length === 1
    ? params[param]
    : innerOwner(params[INNER], spec?.params?.[INNER])?.params[path[2]];
}

function learnerTitles(pipelines: Pipelines): string[] {
  const titles = pipelines.map((specs) => findStage(specs.at(-1)?.stage ?? "")?.title ?? "Pipeline");
  return titles.map((title, index) => (titles.indexOf(title) === index ? title : `${title} ${index + 1}`));
}

/** A key goes to each pipeline whose stage has that param. If none has, it goes to those with the stage, which will refuse it. */
export function spacesOf(
  { grid = {}, ranges = {} }: { grid?: Grid; ranges?: Record<string, Scale> },
  pipelines: Pipelines,
): Space[] {
  const titles = learnerTitles(pipelines);
  function isFor(specs: readonly StageSpec[], key: string): boolean {
    if (pipelines.some((other) => paramAt(other, key))) return paramAt(specs, key) !== undefined;
    return specs.some(({ id }) => id === parseGridKey(key).stageId);
  }
  return pipelines.map((specs, index) => ({
    ...(pipelines.length > 1 && { learner: titles[index] }),
    axes: Object.entries(grid)
      .filter(([key]) => isFor(specs, key))
      .map(([key, values]) => ({ key, values, param: paramAt(specs, key), scale: ranges[key] })),
  }));
}

/** The scales on which an axis can be a range. */
export function scalesFor(axis: Axis): Scale[] {
  const numbers = numbersOn(axis) ?? [];
  if (numbers.length < 2 || !["integer", "number"].includes(axis.param?.kind ?? "")) return [];
  return [
    "linear",
    ...(numbers[0] > 0 ? ["log" as const] : []),
    ...(numbers.every(Number.isInteger) ? ["whole" as const] : []),
  ];
}

const RANGE_NEEDS: Record<Scale, string> = {
  linear: "numbers",
  log: "numbers above 0",
  whole: "whole numbers",
};

export function checkRanges(ranges: Record<string, Scale>, spaces: Space[]): void {
  for (const [key, scale] of Object.entries(ranges)) {
    const axis = spaces.flatMap(({ axes }) => axes).find((each) => each.key === key);
    if (axis && scalesFor(axis).includes(scale)) continue;
    const fixes: Fix[] = [
      { kind: "field", label: "Remove the range", path: ["search", "ranges", key], value: undefined },
    ];
    throw new Problem(
      `The ${scale} range of ${quote(key)} needs two ${RANGE_NEEDS[scale]} in the grid.`,
      "Give the grid its least and its greatest value.",
      { fixes },
    );
  }
}
