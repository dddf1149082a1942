import { lowerBound, rowsWhere } from "../base/collections.ts";
import { Problem } from "../base/problem.ts";
import { formatCount, plural, quote } from "../base/words.ts";
import { XorShiftRandom } from "../math/random.ts";
import { rowsByDraw } from "../math/sampling.ts";
import { drawsFor, shuffledRows } from "../query/draws.ts";
import { rowsByGroup, type Groups } from "../stats/groups.ts";
import { numbersOf, takeRows, type Table } from "../table/table.ts";

/** Leaving p rows out has C(n, p) splits, which is millions for a small table. Past this many, they are drawn. */
export const MOST_LEFT_OUT_SPLITS = 1000;

interface Dealing {
  seed: number;
  /** At most one of these four. */
  stratified?: boolean;
  groupCol?: string;
  timeCol?: string;
  foldCol?: string;
  /** The whole is done this often, each time with the next seed. */
  repeats?: number;
}

type Parted = Dealing & ({ numFolds: number } | { trainRatio: number });

/** With no more than a seed: PySpark's CrossValidator, or its TrainValidationSplit. Scala's draw other rows. */
export type Validation = Parted | (Dealing & { leaveOut: number });

export interface Fold {
  train: Table;
  validation: Table;
}

type FoldRows = [train: Uint32Array, validation: Uint32Array];

/** C(n, p), or any larger number once it is past the cap. */
export function waysToLeaveOut(rowCount: number, leaveOut: number): number {
  let ways = leaveOut < rowCount ? 1 : 0;
  for (
    let taken = 0;
    taken < Math.min(leaveOut, rowCount - leaveOut) && ways <= MOST_LEFT_OUT_SPLITS;
    taken++
  )
    ways = (ways * (rowCount - taken)) / (taken + 1);
  return ways;
}

/** How often a candidate is fitted. */
export function splitCount(how: Validation, rowCount: number): number {
  if ("leaveOut" in how)
    return Math.max(1, Math.min(MOST_LEFT_OUT_SPLITS, waysToLeaveOut(rowCount, how.leaveOut)));
  return ("numFolds" in how ? how.numFolds : 1) * (how.repeats ?? 1);
}

/** How many scores it gets. A row or two have no R² or AUC, so rows that were left out are scored together. */
export function foldCount(how: Validation): number {
  return "leaveOut" in how ? 1 : splitCount(how, 0);
}

export function trainingShare(how: Validation): number {
  if ("leaveOut" in how) return 1;
  if ("trainRatio" in how) return how.trainRatio;
  return how.timeCol === undefined ? 1 - 1 / how.numFolds : 0.5;
}

function drawnRows(rowCount: number, how: Parted, index: number): FoldRows {
  if ("trainRatio" in how) {
    const { inside, outside } = rowsByDraw(rowCount, how.seed, 0, how.trainRatio);
    return [inside, outside];
  }
  const width = 1 / how.numFolds;
  const { inside, outside } = rowsByDraw(rowCount, how.seed, index * width, (index + 1) * width);
  return [outside, inside];
}

/** By row, the fold that holds it out, or -1. Each class is shuffled, and all are then dealt out in one go. */
function dealtByClass(classes: Groups, how: Parted): Int32Array {
  const draws = drawsFor(classes.groupOf.length, how.seed);
  const { rows, starts } = rowsByGroup(classes);
  for (let group = 0; group < classes.firstRows.length; group++)
    rows.subarray(starts[group], starts[group + 1]).sort((left, right) => draws[left] - draws[right]);
  const folds = new Int32Array(rows.length);
  for (const [place, row] of rows.entries()) {
    if ("numFolds" in how) folds[row] = place % how.numFolds;
    else folds[row] = Math.round(how.trainRatio * place) - Math.round(how.trainRatio * (place + 1));
  }
  return folds;
}

/** The same, with each group whole. In a shuffled order, each goes to the part that is least full. */
function dealtByGroup(groups: Groups, how: Parted): Int32Array {
  const shares =
    "numFolds" in how ? Array<number>(how.numFolds).fill(1) : [1 - how.trainRatio, how.trainRatio];
  const count = groups.firstRows.length;
  if (count < shares.length) {
    throw new Problem(
      `groupCol: ${quote(how.groupCol)} has ${plural(count, "group")}, too few for ${shares.length} parts.`,
      "Use fewer folds, or another column.",
    );
  }
  const { starts } = rowsByGroup(groups);

  const fullness = shares.map(() => 0);
  const parts = new Int32Array(count);
  for (const group of shuffledRows(count, how.seed)) {
    parts[group] = fullness.indexOf(Math.min(...fullness));
    fullness[parts[group]] += (starts[group + 1] - starts[group]) / shares[parts[group]];
  }
  return Int32Array.from(groups.groupOf, (group) => parts[group]);
}

function givenFolds(table: Table, foldCol: string, numFolds: number): Float64Array {
  const folds = numbersOf(table, foldCol);
  const wrong = folds.findIndex((fold) => !(fold >= 0 && fold < numFolds));
  const unused = [...Array(numFolds).keys()].find((fold) => !folds.includes(fold));
  if (wrong < 0 && unused === undefined) return folds;
  const value = Number.isNaN(folds[wrong]) ? "missing" : folds[wrong];
  const found = wrong < 0 ? `is never ${unused}` : `is ${value} in row ${formatCount(wrong + 1)}`;
  throw new Problem(
    `foldCol: ${quote(foldCol)} ${found}, but must number the folds from 0 to ${numFolds - 1}.`,
    "Set numFolds to match it, or derive another column.",
  );
}

/** Each fold learns from all that came before it. Rows of the same time stay together. */
function forwardInTime(table: Table, how: Parted, timeCol: string): (index: number) => FoldRows {
  const times = numbersOf(table, timeCol);
  const timeless = times.findIndex(Number.isNaN);
  if (timeless >= 0)
    throw new Problem(
      `timeCol: ${quote(timeCol)} is missing in row ${formatCount(timeless + 1)}.`,
      "Drop or fill such rows in a Table cell first.",
    );
  const sorted = times.toSorted();
  const starts = sorted.filter((time, place) => time !== sorted[place - 1]);
  const parts = "numFolds" in how ? how.numFolds + 1 : 2;
  if (starts.length < parts)
    throw new Problem(
      `timeCol: ${quote(timeCol)} has ${plural(starts.length, "time")}, too few for ${parts} stretches.`,
      "Use fewer folds, or another column.",
    );
  const cuts = [0];
  for (let part = 1; part < parts; part++) {
    const share = "numFolds" in how ? part / parts : how.trainRatio;
    const wanted = lowerBound(starts, sorted[Math.floor(share * sorted.length)]);
    cuts.push(Math.min(starts.length - parts + part, Math.max(cuts[part - 1] + 1, wanted)));
  }
  return (index) => {
    const [start, end = Infinity] = [starts[cuts[index + 1]], starts.at(cuts[index + 2] ?? starts.length)];
    return [
      rowsWhere(times.length, (row) => times[row] < start),
      rowsWhere(times.length, (row) => times[row] >= start && times[row] < end),
    ];
  };
}

function everyChoice(rowCount: number, size: number): number[][] {
  let choices: number[][] = [[]];
  for (let left = size; left > 0; left--) {
    choices = choices.flatMap((chosen) => {
      const first = (chosen.at(-1) ?? -1) + 1;
      return Array.from({ length: rowCount - left + 1 - first }, (_, step) => [...chosen, first + step]);
    });
  }
  return choices;
}

function leftOutSets(rowCount: number, leaveOut: number, seed: number): number[][] {
  if (leaveOut >= rowCount)
    throw new Problem(
      `leaveOut is ${leaveOut}, but there are only ${plural(rowCount, "row")}.`,
      "Leave out fewer.",
    );
  if (waysToLeaveOut(rowCount, leaveOut) <= MOST_LEFT_OUT_SPLITS) return everyChoice(rowCount, leaveOut);
  const random = new XorShiftRandom(seed);
  const sets = new Map<string, number[]>();
  while (sets.size < MOST_LEFT_OUT_SPLITS) {
    const rows = new Set<number>();
    while (rows.size < leaveOut) rows.add(Math.floor(random.nextDouble() * rowCount));
    const sorted = [...rows].toSorted((left, right) => left - right);
    sets.set(sorted.join(), sorted);
  }
  return [...sets.values()];
}

function partedBy(rowCount: number, isHeldOut: (row: number) => boolean): FoldRows {
  return [rowsWhere(rowCount, (row) => !isHeldOut(row)), rowsWhere(rowCount, isHeldOut)];
}

function oneRound(table: Table, how: Parted, groups: Groups | undefined): (index: number) => FoldRows {
  if (how.timeCol !== undefined) return forwardInTime(table, how, how.timeCol);
  let folds: ArrayLike<number> | undefined =
    groups && (how.groupCol === undefined ? dealtByClass : dealtByGroup)(groups, how);
  if (how.foldCol !== undefined && "numFolds" in how) folds = givenFolds(table, how.foldCol, how.numFolds);
  return (index) =>
    folds ? partedBy(table.rowCount, (row) => folds[row] === index) : drawnRows(table.rowCount, how, index);
}

function splitRows(table: Table, how: Validation, groups: Groups | undefined): (index: number) => FoldRows {
  if ("leaveOut" in how) {
    const sets = leftOutSets(table.rowCount, how.leaveOut, how.seed);
    return (index) => partedBy(table.rowCount, (row) => sets[index].includes(row));
  }
  const perRound = "numFolds" in how ? how.numFolds : 1;
  let latest = { round: 0, rowsAt: oneRound(table, how, groups) };
  return (index) => {
    const round = Math.floor(index / perRound);
    if (round !== latest.round)
      latest = { round, rowsAt: oneRound(table, { ...how, seed: how.seed + round }, groups) };
    return latest.rowsAt(index % perRound);
  };
}

/** Gives each split as two views. `groups` are those of `groupCol`, or else the classes to share evenly. */
export function foldsOf(table: Table, how: Validation, groups?: Groups): (index: number) => Fold {
  const rowsAt = splitRows(table, how, groups);
  return (index) => {
    const [train, validation] = rowsAt(index);
    if (train.length === 0 || validation.length === 0) {
      throw new Problem(
        `Of only ${plural(table.rowCount, "row")}, none was drawn to ${train.length === 0 ? "learn from" : "validate on"}.`,
        "Use more rows, fewer folds, or another seed.",
      );
    }
    return { train: takeRows(table, train), validation: takeRows(table, validation) };
  };
}
