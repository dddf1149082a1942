import { useCallback } from "react";
import type { TableInfo, Window } from "../../src/notebook/workspace.ts";
import { arrowReader } from "../../src/table/arrow.ts";
import type { CellValue } from "../../src/table/values.ts";
import { engine } from "../state/engine.ts";
import { useAnswer } from "../ui/use-answer.ts";

/** The window held is three pages tall, so that scrolling finds its rows already there. */
const PAGE_ROWS = 64;
const PAGE_COLUMNS = 16;

/** Reads cells near the given ones. Undefined for a cell that has not arrived. */
export function useWindow(
  { signature, part, rowCount }: TableInfo,
  firstRow: number,
  [firstColumn, lastColumn]: [number, number],
): (row: number, column: number) => CellValue | undefined {
  const rowStart = Math.max(0, Math.floor(firstRow / PAGE_ROWS) - 1) * PAGE_ROWS;
  const columnStart = Math.floor(firstColumn / PAGE_COLUMNS) * PAGE_COLUMNS;
  const columnEnd = (Math.floor(lastColumn / PAGE_COLUMNS) + 1) * PAGE_COLUMNS;

  const held = useAnswer(
    useCallback(async () => {
      const window: Window = {
        rows: [rowStart, Math.min(rowCount, rowStart + 3 * PAGE_ROWS)],
        columns: [columnStart, columnEnd],
      };
      return { signature, part, window, read: arrowReader(await engine().rows({ signature, part }, window)) };
    }, [signature, part, rowCount, rowStart, columnStart, columnEnd]),
  );

  return (row, column) => {
    if (held?.signature !== signature || held.part !== part) return undefined;
    const { rows, columns } = held.window;
    const isHeld = row >= rows[0] && row < rows[1] && column >= columns[0] && column < columns[1];
    return isHeld ? held.read(column - columns[0], row - rows[0]) : undefined;
  };
}
