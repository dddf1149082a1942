// The cells that a careful person would write first for a table.
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import type { Cell } from "../../cells/cell-type.ts";
import type { Table } from "../../table/table.ts";
import { writeClustering } from "./clustering.ts";
import { Draft } from "./drafting.ts";
import { writePredicting } from "./predicting.ts";
import { findRatings, writeRecommending } from "./recommending.ts";

export const STARTER_TASKS = ["regression", "classification", "clustering", "recommendation"] as const;

/** What is left unsaid follows from the values. */
export interface Goal {
  column?: string;
  task?: (typeof STARTER_TASKS)[number];
}

/** The cells to add after `cells`, of which the one named `source` gives the table. */
export async function starterCells(
  cells: readonly Cell[],
  source: string,
  table: Table,
  { column, task }: Goal,
  pace: Pace,
): Promise<Cell[]> {
  const draft = new Draft(cells);
  const predicts = task === "regression" || task === "classification";
  if (task !== undefined && predicts !== (column !== undefined))
    throw new Problem(
      `A ${task} ${predicts ? "needs a" : "takes no"} column to predict.`,
      predicts ? "Name one." : "Leave it out.",
    );
  if (column !== undefined) {
    await writePredicting(draft, source, table, { column, task }, pace);
    return draft.cells;
  }
  const ratings = task === "clustering" ? undefined : await findRatings(table, pace);
  if (ratings) writeRecommending(draft, source, table, ratings);
  else if (task !== "recommendation") await writeClustering(draft, source, table, pace);
  else
    throw new Problem(
      "No three columns look like users, items and ratings.",
      "Keep only those three in a Table cell, or add an ALS stage yourself.",
    );
  return draft.cells;
}
