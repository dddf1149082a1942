import { useMemo } from "react";
import { useShallow } from "zustand/react/shallow";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { FitCell } from "../../../src/cells/fit.ts";
import { spacesOf } from "../../../src/cells/search-spaces.ts";
import { pipelinesOf, stagesOf } from "../../../src/notebook/pipeline-edits.ts";
import type { Space } from "../../../src/tuning/space.ts";
import { useNotebook } from "../../state/store.ts";

/** What each of the cell's learners may try. */
export function useSpaces(cell: Cell & Partial<FitCell>): Space[] {
  const names = pipelinesOf(cell);
  const sources = useNotebook(
    useShallow(({ notebook }) => notebook.cells.filter(({ name }) => names.includes(name))),
  );
  return useMemo(
    () =>
      spacesOf(
        cell.search ?? {},
        pipelinesOf(cell).map((name) => stagesOf(sources, name)),
      ),
    [cell, sources],
  );
}
