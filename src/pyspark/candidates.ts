// The list of candidates that stands for a search in Spark, which knows only grids.
import { isRecord } from "../base/collections.ts";
import type { Cell } from "../cells/cell-type.ts";
import type { Leaderboard } from "../tuning/leaderboard.ts";
import type { Search } from "../tuning/search-definition.ts";
import { pointIn, type Point } from "../tuning/space.ts";
import { drawPoints, gridPoints, STRATEGIES } from "../tuning/strategies.ts";

/** Whether the cell is a search whose candidates follow from its scores or its time, so that only a run tells them. */
export function followsScores({ type, search }: Cell): boolean {
  if (type !== "fit" || !isRecord(search)) return false;
  const isAdaptive = ["stepwise", "halving", "bayesian"].includes(String(search.strategy));
  return isAdaptive || search.maxSeconds !== undefined || search.stopAt !== undefined;
}

export interface Listed {
  points: Point[];
  /** How they came about, where that is not the whole grid. */
  origin?: string;
}

/** `board` is that of a run in Kindling, for a search that follows its scores. */
export function listCandidates(search: Search, board: Leaderboard | undefined): Listed {
  const { title, count } = STRATEGIES[search.strategy];
  if (board) {
    const finished = board.candidates.filter(({ mean }) => mean !== null);
    return {
      points: finished.map((standing) => pointIn(standing, standing.params)),
      origin: `Spark lacks this search (${title}). These are the candidates that it took through every fold in Kindling.`,
    };
  }
  if (search.strategy === "grid") {
    const isCut = search.budget.maxCandidates !== undefined;
    return { points: gridPoints(search), origin: isCut ? "The grid's first candidates." : undefined };
  }
  const stands =
    search.strategy === "random" ? "" : " Run it in Kindling first to export the ones that it tries.";
  return {
    points: drawPoints(search, count(search)),
    origin: `Spark lacks this search (${title}). These candidates were drawn at random, with seed ${search.strategySeed}.${stands}`,
  };
}
