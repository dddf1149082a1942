// What a finished leaderboard says against its own winner.
import type { Fault, Fix } from "../base/problem.ts";
import { formatNumber, joinWords } from "../base/words.ts";
import { meanOf, standardError } from "../stats/mean-error.ts";
import { parseGridKey } from "./grid.ts";
import { meritOf, rankedPlaces, type Leaderboard, type Standing } from "./leaderboard.ts";
import { pipelineCost } from "./search-cost.ts";
import type { Search } from "./search-definition.ts";
import { numbersOn, pointIn, valueBeyond, type Axis, type Point } from "./space.ts";

/** With two values one is always at an end. That is worth a word only if it gains this share of the score. */
const CLEAR_GAIN = 0.02;
/** A value that was drawn from a range is at its end within this share of it. */
const END_OF_RANGE = 0.03;
const MORE_FOLDS = 10;

export function pointWords({ learner, params }: Point): string {
  const settings = Object.entries(params).map(
    ([key, value]) =>
      `${parseGridKey(key).param} ${typeof value === "string" ? value : JSON.stringify(value)}`,
  );
  return [learner ?? [], settings].flat().join(", ");
}

/** Fold by fold, how much better the first is. */
function leadOver(winner: Standing, other: Standing, { metric }: Leaderboard): number[] {
  return winner.folds
    .map((score, fold) => meritOf(score, metric) - meritOf(other.folds[fold], metric))
    .filter(Number.isFinite);
}

function widening(
  axis: Axis,
  [winner, ...others]: Standing[],
  board: Leaderboard,
): { words: string; fix: Fix } | undefined {
  const numbers = numbersOn(axis) ?? [];
  const own = Number(winner.params[axis.key]);
  const { param } = parseGridKey(axis.key);
  if (numbers.length < 2 || param === "seed") return undefined;
  const [low, high] = [numbers[0], numbers[numbers.length - 1]];
  const measure = axis.scale === "log" ? Math.log : Number;
  const position = (measure(own) - measure(low)) / (measure(high) - measure(low));
  if (Math.min(position, 1 - position) > (axis.scale ? END_OF_RANGE : 0)) return undefined;

  const next = others.find((other) => other.learner === winner.learner && other.params[axis.key] !== own);
  const gain = next ? meanOf(leadOver(winner, next, board)) : 0;
  const needed = numbers.length === 2 && !axis.scale ? CLEAR_GAIN * Math.abs(Number(winner.mean)) : 0;
  const isTop = position > 0.5;
  const beyond = isTop
    ? valueBeyond(axis, high, numbers[numbers.length - 2])
    : valueBeyond(axis, low, numbers[1]);
  if (!(gain > needed) || beyond === undefined) return undefined;
  const value = isTop ? [...numbers, beyond] : [beyond, ...numbers];
  return {
    words: `${param} ${own} is ${axis.scale ? "near " : ""}the ${isTop ? "highest" : "lowest"} that was tried`,
    fix: { kind: "field", label: `Try ${param} ${beyond} too`, path: ["search", "grid", axis.key], value },
  };
}

function edgeCheck({ spaces }: Search, ranked: Standing[], board: Leaderboard): Fault[] {
  const axes = spaces.find(({ learner }) => learner === ranked[0].learner)?.axes ?? [];
  const edges = axes.flatMap((axis) => widening(axis, ranked, board) ?? []);
  if (edges.length === 0) return [];
  return [
    {
      check: "edge",
      message: `The winner is on the edge of its grid: ${joinWords(edges.map(({ words }) => words))}.`,
      advice: "A better value may lie beyond.",
      fixes: edges.map(({ fix }) => fix),
    },
  ];
}

function noiseCheck(search: Search, [winner, ...others]: Standing[], board: Leaderboard): Fault[] {
  // One with the very same scores is the same model.
  const runnerUp = others.find(({ mean }) => mean !== winner.mean);
  const lead = runnerUp ? leadOver(winner, runnerUp, board) : [];
  if (!runnerUp || !(meanOf(lead) < standardError(lead))) return [];

  const fixes: Fix[] = [];
  const costOf = (standing: Standing): number => pipelineCost(search.resolve(standing).stages);
  if (runnerUp.learner === winner.learner && costOf(runnerUp) < costOf(winner))
    fixes.push({
      kind: "field",
      label: "Take the simpler one",
      path: ["search", "choose"],
      value: pointIn(runnerUp, runnerUp.params),
    });
  const how = search.validation;
  if ("numFolds" in how && how.numFolds < MORE_FOLDS && how.foldCol === undefined)
    fixes.push({
      kind: "field",
      label: `Use ${MORE_FOLDS} folds`,
      path: ["search", "numFolds"],
      value: MORE_FOLDS,
    });
  else if (how.foldCol === undefined && how.timeCol === undefined)
    fixes.push({
      kind: "field",
      label: "Repeat with other rows",
      path: ["search", "repeats"],
      value: 2 * (how.repeats ?? 1),
    });
  const [gain, noise] = [meanOf(lead), standardError(lead)].map(formatNumber);
  return [
    {
      check: "noise",
      message: `The winner is within the noise of the folds: it leads ${pointWords(runnerUp)} by ${gain}, give or take ${noise}.`,
      advice: "Either will do.",
      fixes,
    },
  ];
}

export function searchChecks(search: Search, board: Leaderboard): Fault[] {
  if (search.choice) return [];
  const ranked = rankedPlaces(board)
    .map((place) => board.candidates[place])
    .filter(({ mean }) => Number.isFinite(mean));
  return [...edgeCheck(search, ranked, board), ...noiseCheck(search, ranked, board)];
}
