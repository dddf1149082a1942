import { useMemo, type ReactNode } from "react";
import { formatCount, plural } from "../../src/base/words.ts";
import type { TableInfo } from "../../src/notebook/workspace.ts";
import { RowGrid } from "./RowGrid.tsx";

/** The first rows of a table on a cluster. Whatever would speak for all of its rows is left out. */
export function PartialGrid({ table, label }: { table: TableInfo; label: string }): ReactNode {
  const { heldRows = 0, rowCount } = table;
  const shown = useMemo(() => ({ arrangement: {}, rowCount: heldRows }), [heldRows]);
  return (
    <div className="data-grid">
      <p className="grid-bar partial soft">
        The first {formatCount(heldRows)} of {plural(rowCount, "row")}. The rest stay on Spark, so sorting,
        summaries and downloads are off.
      </p>
      <RowGrid table={table} label={label} shown={shown} />
    </div>
  );
}
