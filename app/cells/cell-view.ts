import type { LucideIcon } from "lucide-react";
import type { ComponentType } from "react";
import type { Cell } from "../../src/cells/cell-type.ts";
import type { CellResult } from "../../src/notebook/workspace.ts";
import type { Status } from "../state/status.ts";

export interface CellProps<C = unknown, Details = unknown> {
  cell: Cell & C;
  status: Status;
  /** The last result, which may be stale: show it inside `Output`. */
  result: (CellResult & { details: Details }) | undefined;
}

/** How the page shows one type of cell. */
export interface CellView<C = unknown, Details = unknown> {
  type: string;
  title: string;
  hint: string;
  icon: LucideIcon;
  /** A new cell, pointed at the likeliest of the cells above it. */
  create(above: Cell[]): Cell & C;
  /** The cells with the new one among them, where it does not simply go last. */
  insert?(cells: readonly Cell[], cell: Cell): Cell[];
  /** The type that usually comes next. */
  next?: string;
  /** The sentence beside the name. */
  Summary: ComponentType<CellProps<C, Details>>;
  Body: ComponentType<CellProps<C, Details>>;
  startsFolded?: boolean;
  /** Whether the open body shows the cell's fault, so that the frame need not. */
  showsOwnFault?: boolean;
  /** Takes a file that is dropped on the cell. */
  takeFile?(cell: Cell, file: File): void;
}

export function defineView<C, Details = undefined>(view: CellView<C, Details>): CellView {
  return view as unknown as CellView;
}
