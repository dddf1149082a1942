// The params that a search may try, for one learner.
import { sameJson } from "../base/collections.ts";
import { accepts } from "../pipeline/check-params.ts";
import type { Param, Values } from "../pipeline/params.ts";
import { expandGrid, type Grid } from "./grid.ts";

export const SCALES = ["linear", "log", "whole"] as const;
export type Scale = (typeof SCALES)[number];

export interface Axis {
  /** As in the grid. */
  key: string;
  values: unknown[];
  param?: Param;
  /** With one, any number between the least and the greatest value may be drawn. */
  scale?: Scale;
}

export interface Space {
  /** Set where a search has several. */
  learner?: string;
  axes: Axis[];
}

/** One candidate: its learner, and the swept values. */
export interface Point {
  learner?: string;
  params: Values;
}

export function isSamePoint(left: Point, right: Point): boolean {
  const keys = Object.keys({ ...left.params, ...right.params });
  return left.learner === right.learner && keys.every((key) => sameJson(left.params[key], right.params[key]));
}

export function pointIn({ learner }: Point | Space, params: Values): Point {
  return learner === undefined ? { params } : { learner, params };
}

export function gridOf({ axes }: Space): Grid {
  return Object.fromEntries(axes.map(({ key, values }) => [key, values]));
}

export function allPoints(space: Space): Point[] {
  return expandGrid(gridOf(space)).map((params) => pointIn(space, params));
}

/** Ascending, or undefined unless all are numbers. */
export function numbersOn({ values }: Axis): number[] | undefined {
  if (!values.every((value) => typeof value === "number")) return undefined;
  return [...new Set(values)].toSorted((left, right) => left - right);
}

function rounded({ param, scale }: Axis, value: number): number {
  return scale === "whole" || param?.kind === "integer" ? Math.round(value) : Number(value.toPrecision(3));
}

/** The value at a position from 0 up to 1 along the axis. */
export function valueOn(axis: Axis, position: number): unknown {
  const numbers = numbersOn(axis);
  const values = numbers ?? axis.values;
  if (!numbers || !axis.scale)
    return values[Math.min(values.length - 1, Math.floor(position * values.length))];
  const [low, high] = [numbers[0], numbers[numbers.length - 1]];
  let value = low + position * (high - low);
  if (axis.scale === "log") value = low * (high / low) ** position;
  // So that the two ends are as likely as any other whole number.
  else if (axis.scale === "whole" || axis.param?.kind === "integer") value += position - 0.5;
  return Math.min(high, Math.max(low, rounded(axis, value)));
}

export function pointAt(space: Space, positions: readonly number[]): Point {
  return pointIn(
    space,
    Object.fromEntries(space.axes.map((axis, index) => [axis.key, valueOn(axis, positions[index])])),
  );
}

/** Whether numbers are better seen by their ratios than by their differences. */
export function isLogarithmic(ascending: readonly number[]): boolean {
  return ascending[0] > 0 && ascending[ascending.length - 1] / ascending[0] >= 10;
}

/** One step past an end of the axis, if the param allows one. */
export function valueBeyond(axis: Axis, end: number, inner: number): number | undefined {
  const isOutside = (value: unknown): value is number =>
    typeof value === "number" && (value - end) * (end - inner) > 0;
  const suggested = [...(axis.param?.worthTrying ?? [])].filter(isOutside);
  const nearest = suggested.toSorted((left, right) => Math.abs(left - end) - Math.abs(right - end)).at(0);
  const steps = [end > 0 && inner > 0 ? end * (end / inner) : Number.NaN, 2 * end - inner];
  return [nearest, ...steps.map((value) => rounded(axis, value))]
    .filter(isOutside)
    .find((value) => axis.param && accepts(axis.param, value));
}

/** The winner's values, and those halfway to their neighbours. Undefined where that brings nothing new. */
export function finerGrid({ axes }: Space, winner: Values): Grid | undefined {
  const entries = axes.map((axis): [string, unknown[]] => {
    const [numbers, own] = [numbersOn(axis), winner[axis.key]];
    if (!numbers || typeof own !== "number") return [axis.key, own === undefined ? axis.values : [own]];
    const neighbours = [numbers.findLast((value) => value < own), own, numbers.find((value) => value > own)];
    const halfway = neighbours
      .filter((value) => value !== undefined)
      .map((value) => (isLogarithmic(numbers) ? Math.sqrt(value * own) : (value + own) / 2))
      .map((value) => (value === own ? own : rounded(axis, value)));
    return [axis.key, [...new Set(halfway)]];
  });
  const isNew = entries.some(([, values], index) =>
    values.some((value) => typeof value === "number" && !axes[index].values.includes(value)),
  );
  return isNew ? Object.fromEntries(entries) : undefined;
}
