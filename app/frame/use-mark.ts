import { useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import { describeCards } from "../../src/notebook/cards.ts";
import { stagesOf } from "../../src/notebook/pipeline-edits.ts";
import { useLeftOut } from "../spark/spark-store.ts";
import { useShown } from "../state/shown.ts";
import type { Status } from "../state/status.ts";
import { fitAndRows, schemaAt, useNotebook } from "../state/store.ts";

export type Mark = Status["kind"] | "empty" | "local";

export const MARK_WORDS: Record<Mark, string> = {
  done: "current",
  running: "running",
  queued: "waiting",
  failed: "error",
  stopped: "stopped",
  stale: "stale",
  new: "not run",
  empty: "empty",
  local: "not on Spark",
};

/**
 * A cell's state as a person should see it. A pipeline has no input, so it runs even when its cards do not fit the
 * rows; that is still its mistake. And a cell that has only just been added has made none.
 */
export function useMark(name: string): Mark {
  const isLeftOut = useLeftOut(name) !== undefined;
  const kind = useShown(({ statuses }) => statuses.get(name)?.kind ?? "new");
  const { cell, grid, schema } = useNotebook(
    useShallow((state) => {
      const analysis = state.analyses.get(name);
      const place = analysis?.type?.type === "pipeline" ? fitAndRows(state, name) : undefined;
      return {
        cell: analysis?.cell,
        grid: place?.grid,
        schema: place && schemaAt(state, place.rows),
      };
    }),
  );
  return useMemo(() => {
    if (!cell) return kind;
    if (isLeftOut) return "local";
    if (cell.file === "" || (Array.isArray(cell.stages) && cell.stages.length === 0)) return "empty";
    const hasMistake =
      kind === "done" &&
      describeCards(stagesOf([cell], cell.name), grid ?? {}, schema).some(({ fault }) => fault);
    return hasMistake ? "failed" : kind;
  }, [kind, isLeftOut, cell, grid, schema]);
}
