// What learners that iterate toward a minimum have in common.
import { isRecord, spreadRows } from "../base/collections.ts";
import type { Fault } from "../base/problem.ts";
import { formatCount, plural } from "../base/words.ts";
import type { Course } from "../math/optimisers/descent.ts";
import { param } from "../pipeline/params.ts";
import type { View } from "../pipeline/stage.ts";

const MOST_POINTS = 1000;

export const maxIter = param.integer({
  label: "Iterations",
  help: "The most steps that the optimiser takes. It stops sooner if it converges.",
  min: 0,
  default: 100,
  worthTrying: [10, 100, 500],
  common: true,
});

export const tol = param.number({
  label: "Tolerance",
  help: "How small the progress must get to count as converged. Smaller is more exact, and slower.",
  min: 0,
  default: 1e-6,
  worthTrying: [1e-4, 1e-6, 1e-8],
});

/** Of a model from Spark, whose folder does not tell how the fit went. */
export const UNKNOWN_COURSE: Course = { history: [], wasCutShort: false };

export function isKnownCourse({ history }: Course): boolean {
  return history.length > 0;
}

export function isCourse(value: unknown): value is Course {
  if (!isRecord(value) || typeof value.wasCutShort !== "boolean" || !Array.isArray(value.history))
    return false;
  return value.history.every((each) => typeof each === "number");
}

export function convergenceDoubts({ wasCutShort }: Course, limit: number, otherwise = ""): Fault[] {
  if (!wasCutShort) return [];
  const value = Math.max(100, 5 * limit);
  return [
    {
      message: `maxIter: The fit did not converge in ${plural(limit, "iteration")}.`,
      advice: `Raise maxIter${otherwise && `, or ${otherwise}`}.`,
      param: "maxIter",
      fixes: [{ kind: "param", label: `Allow ${formatCount(value)} iterations`, param: "maxIter", value }],
    },
  ];
}

export function objectiveViews({ history }: Course): View[] {
  const steps = new Set([...spreadRows(history.length, MOST_POINTS), history.length - 1]);
  const points = [...steps].map((x) => ({ x, y: history[x] })).filter(({ y }) => Number.isFinite(y));
  if (points.length < 2) return [];
  return [{ kind: "curve", title: "Objective by iteration", x: "Iteration", y: "Objective", points }];
}

export function courseWords({ history, wasCutShort }: Course): string {
  if (history.length === 0) return "It was fitted by Spark, which saves no figures of its training.";
  const steps = plural(history.length - 1, "iteration");
  return wasCutShort
    ? `It was stopped after ${steps}, before it converged.`
    : `It came to rest after ${steps}.`;
}
