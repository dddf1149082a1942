import { withValueAt } from "../base/paths.ts";
import { Problem, type Fix } from "../base/problem.ts";
import { formatCount, quote, suggest } from "../base/words.ts";
import { INNER, paramPath } from "../pipeline/inner-stage.ts";
import type { Values } from "../pipeline/params.ts";
import type { StageSpec } from "../pipeline/stage.ts";

const MOST_CANDIDATES = 10_000;

/** The values to try, by `stageId.paramName`. */
export type Grid = Record<string, unknown[]>;

export function gridKey(stageId: string, param: string): string {
  return `${stageId}.${param}`;
}

export function parseGridKey(key: string): { stageId: string; param: string } {
  const innerDot = key.lastIndexOf(`.${INNER}.`);
  const dot = innerDot < 0 ? key.lastIndexOf(".") : innerDot;
  return { stageId: key.slice(0, Math.max(0, dot)), param: key.slice(dot + 1) };
}

export function candidateCount(grid: Grid): number {
  return Object.values(grid).reduce((count, values) => count * values.length, 1);
}

export function checkGrid(grid: Grid, specs: readonly StageSpec[]): void {
  const ids = [...new Set(specs.map(({ id }) => id))];
  for (const [key, values] of Object.entries(grid)) {
    const { stageId } = parseGridKey(key);
    const fixes: Fix[] = [
      { kind: "field", label: `Stop trying ${key}`, path: ["search", "grid", key], value: undefined },
    ];
    if (!ids.includes(stageId)) {
      const advice =
        stageId === "" ? `Write it as ${quote(gridKey(ids.at(-1) ?? "stage", key))}.` : suggest(stageId, ids);
      throw new Problem(`The grid has ${quote(key)}, which names no stage of the pipeline.`, advice, {
        fixes,
      });
    }
    if (values.length === 0)
      throw new Problem(`The grid has no values for ${quote(key)}.`, "Give at least one.", { fixes });
  }
}

export function checkGridSize(grid: Grid): void {
  if (candidateCount(grid) > MOST_CANDIDATES) {
    throw new Problem(
      `The grid makes ${formatCount(candidateCount(grid))} candidates, and the most is ${formatCount(MOST_CANDIDATES)}.`,
      "Try fewer values, or a random or Bayesian search.",
    );
  }
}

/** Every combination, with the last key varying fastest. */
export function expandGrid(grid: Grid): Values[] {
  let candidates: Values[] = [{}];
  for (const [key, values] of Object.entries(grid)) {
    candidates = candidates.flatMap((candidate) => values.map((value) => ({ ...candidate, [key]: value })));
  }
  return candidates;
}

export function firstCandidate(grid: Grid): Values {
  return Object.fromEntries(Object.entries(grid).map(([key, values]) => [key, values[0]]));
}

export function withCandidate(specs: readonly StageSpec[], candidate: Values): StageSpec[] {
  const settings = Object.entries(candidate).map(([key, value]) => ({ ...parseGridKey(key), value }));
  // An inner stage's params last, so that they are set on the stage that the candidate chooses.
  const ordered = settings.toSorted(
    (left, right) => paramPath(left.param).length - paramPath(right.param).length,
  );
  return specs.map((spec) =>
    ordered
      .filter(({ stageId }) => stageId === spec.id)
      .reduce((changed, { param, value }) => withValueAt(changed, ["params", ...paramPath(param)], value), {
        ...spec,
        params: { ...spec.params },
      }),
  );
}
