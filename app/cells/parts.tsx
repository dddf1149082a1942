// Pieces that the bodies of cells share.
import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { plural } from "../../src/base/words.ts";
import type { Cell, Kind } from "../../src/cells/cell-type.ts";
import { downstreamOf, outputsOfKind } from "../../src/notebook/links.ts";
import type { TableInfo } from "../../src/notebook/workspace.ts";
import { DataGrid } from "../grid/DataGrid.tsx";
import { PartialGrid } from "../grid/PartialGrid.tsx";
import { editField } from "../state/actions.ts";
import type { Status } from "../state/status.ts";
import { useIsLive } from "../state/shown.ts";
import { useNotebook } from "../state/store.ts";
import { Field } from "../ui/Field.tsx";
import { plainOptions, Select } from "../ui/Select.tsx";

/** Dims a result unless it is current. */
export function Output({ status, children }: { status: Status; children: ReactNode }): ReactNode {
  return <div className={status.kind === "done" ? "output stack" : "output stack stale"}>{children}</div>;
}

/** A table from edge to edge of its cell. */
export function OutputGrid({
  status,
  table,
  name,
}: {
  status: Status;
  table: TableInfo | undefined;
  name: string;
}): ReactNode {
  const isLive = useIsLive(table?.signature);
  if (!table) return null;
  if (!isLive) {
    const isComing = status.kind === "running" || (status.kind === "done" && status.outputs === "coming");
    return (
      <p className={isComing ? "placeholder grid-wait" : "placeholder"}>
        {isComing ? "Reading the rows again…" : "The rows are not here. They come back when this cell runs."}
      </p>
    );
  }
  const label = `Rows of ${name}`;
  return (
    <div className="bleed">
      <Output status={status}>
        {table.heldRows === undefined ? (
          <DataGrid table={table} label={label} downloadName={status.kind === "done" ? name : undefined} />
        ) : (
          <PartialGrid table={table} label={label} />
        )}
      </Output>
    </div>
  );
}

/** The table, if the cell's result is current: figures in a summary must never be stale. */
export function currentTable(
  status: Status,
  tables: Record<string, TableInfo> | undefined,
  part = "main",
): TableInfo | undefined {
  return status.kind === "done" ? tables?.[part] : undefined;
}

export function sizeOf({ rowCount, schema }: TableInfo): string {
  return `${plural(rowCount, "row")} × ${plural(schema.length, "column")}`;
}

export function lastOutput(cells: readonly Cell[], kind: Kind): string {
  return outputsOfKind(cells, kind).at(-1) ?? "";
}

interface LinkProps {
  cell: Cell;
  field: string;
  kind: Kind;
  label: string;
  /** Set where the link may be left unset: what that reads as. */
  none?: string;
}

/** The outputs of other cells that the cell can read without a cycle. */
export function useLinkChoices(cell: Cell, kind: Kind): string[] {
  return useNotebook(
    useShallow(({ notebook }) => {
      const readers = downstreamOf(notebook.cells, cell.name);
      return outputsOfKind(
        notebook.cells.filter(({ name }) => !readers.has(name)),
        kind,
      );
    }),
  );
}

export function LinkField({ cell, field, kind, label, none }: LinkProps): ReactNode {
  const choices = useLinkChoices(cell, kind);
  return (
    <Field label={label}>
      {(id) => (
        <Select
          id={id}
          value={cell[field]}
          options={none ? [[undefined, none], ...plainOptions(choices)] : plainOptions(choices)}
          onChange={(link) => editField(cell.name, [field], link)}
        />
      )}
    </Field>
  );
}
