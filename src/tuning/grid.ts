import { Problem, type Fix } from "../base/problem.ts";
import { formatCount, quote, suggest } from "../base/words.ts";
import type { Values } from "../pipeline/params.ts";
import type { StageSpec } from "../pipeline/stage.ts";

const MOST_CANDIDATES = 10_000;

/** The values to try, by `stageId.paramName`. */
export type Grid = Record<string, unknown[]>;

export function gridKey(stageId: string, param: string): string {
  return `${stageId}.${param}`;
}

export function parseGridKey(key: string): { stageId: string; param: string } {
  const dot = key.lastIndexOf(".");
  return { stageId: key.slice(0, Math.max(0, dot)), param: key.slice(dot + 1) };
}

export function candidateCount(grid: Grid): number {
  return Object.values(grid).reduce((count, values) => count * values.length, 1);
}

export function checkGrid(grid: Grid, specs: readonly StageSpec[]): void {
  const ids = specs.map(({ id }) => id);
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
  if (candidateCount(grid) > MOST_CANDIDATES) {
    throw new Problem(
      `The grid makes ${formatCount(candidateCount(grid))} candidates, and the most is ${formatCount(MOST_CANDIDATES)}.`,
      "Try fewer values.",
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
  return specs.map((spec) => {
    const own = settings
      .filter(({ stageId }) => stageId === spec.id)
      .map(({ param, value }) => [param, value]);
    return { ...spec, params: { ...spec.params, ...Object.fromEntries(own) } };
  });
}
