import { useVirtualizer } from "@tanstack/react-virtual";
import { useEffect, useMemo, useRef, type ReactNode } from "react";
import { sum } from "../../src/base/collections.ts";
import { formatCount } from "../../src/base/words.ts";
import type { TableInfo } from "../../src/notebook/workspace.ts";
import type { Ordering } from "../../src/query/sort.ts";
import { NUMERIC, type ColumnType, type Schema } from "../../src/table/schema.ts";
import { formatCell, formatInFull } from "../../src/viewing/format-cell.ts";
import { cellHolds, needleOf } from "../../src/viewing/search.ts";
import { canSortBy } from "../../src/viewing/viewer.ts";
import { useWidth } from "../ui/use-width.ts";
import { ColumnHead } from "./ColumnHead.tsx";
import { directionOf, SortButton } from "./SortButton.tsx";
import type { Arranged } from "./use-arrangement.ts";
import { useRowScroll } from "./use-row-scroll.ts";
import { useWindow } from "./use-window.ts";

const ROW_HEIGHT = 32;
const HEAD_HEIGHT = 88;
/** Of a table whose rows are not all here, and whose head therefore has no summaries. */
const BARE_HEAD_HEIGHT = 52;
const SHOWN_ROWS = 6;
const CHARACTER_WIDTH = 8;
const WIDEST_FOR_NAME = 220;
const LEAST_WIDTH: Record<ColumnType, number> = {
  integer: 104,
  double: 104,
  boolean: 100,
  date: 116,
  timestamp: 176,
  string: 150,
  vector: 220,
  array: 220,
};

/** Wide enough for name and type, and stretched to fill the room. */
function columnWidths(schema: Schema, room: number): number[] {
  const widths = schema.map(({ name, type }) =>
    Math.max(LEAST_WIDTH[type], Math.min(WIDEST_FOR_NAME, 28 + CHARACTER_WIDTH * name.length)),
  );
  const stretch = Math.max(1, room / sum(widths));
  return widths.map((width) => Math.floor(width * stretch));
}

function rowNumber(position: number | undefined): string {
  return position === undefined ? "" : formatCount(position + 1);
}

interface Props {
  table: TableInfo;
  label: string;
  shown: Arranged;
  /** The order that was asked for, which `shown` may not have yet. */
  sort?: Ordering;
  onSort?: (sort: Ordering | undefined) => void;
}

/** Draws only the cells in view, and asks the engine only for the rows near them. */
export function RowGrid({ table, label, shown, sort, onSort }: Props): ReactNode {
  const { schema } = table;
  const { arrangement, rowCount } = shown;
  const scroller = useRef<HTMLDivElement>(null);
  const gutter = 22 + 7 * formatCount(table.rowCount).length;
  const room = useWidth(scroller) - gutter;
  const widths = useMemo(() => columnWidths(schema, room), [schema, room]);
  const across = useVirtualizer({
    horizontal: true,
    count: schema.length,
    paddingStart: gutter,
    overscan: 2,
    useFlushSync: false,
    getScrollElement: () => scroller.current,
    estimateSize: (column) => widths[column],
  });
  useEffect(() => across.measure(), [across, widths]);
  const columns = across.getVirtualItems().filter(({ index }) => index < schema.length);

  const headHeight = table.heldRows === undefined ? HEAD_HEIGHT : BARE_HEAD_HEIGHT;
  const bodyHeight = Math.min(rowCount, SHOWN_ROWS) * ROW_HEIGHT;
  const { offset, scrollHeight } = useRowScroll(scroller, rowCount * ROW_HEIGHT, bodyHeight);
  const firstRow = Math.floor(offset / ROW_HEIGHT);
  const rows = Array.from(
    { length: Math.min(SHOWN_ROWS + 1, rowCount - firstRow) },
    (_, index) => firstRow + index,
  );
  // oxlint-disable-next-line react/exhaustive-effect-dependencies -- Each new arrangement starts at its top.
  useEffect(() => void scroller.current?.scrollTo({ top: 0 }), [arrangement]);
  const needle = needleOf(arrangement.search ?? "");
  const { cellAt, positionOf } = useWindow(table, shown, firstRow, [
    columns.at(0)?.index ?? 0,
    columns.at(-1)?.index ?? 0,
  ]);
  const classOf = (column: number): string =>
    NUMERIC.includes(schema[column].type) ? "grid-cell numeric" : "grid-cell";

  return (
    <div
      ref={scroller}
      className="grid"
      role="table"
      tabIndex={0}
      aria-label={label}
      aria-rowcount={rowCount + 1}
      aria-colcount={schema.length}
    >
      <div className="grid-view" style={{ width: across.getTotalSize(), height: headHeight + bodyHeight }}>
        <div className="grid-row head" role="row" aria-rowindex={1} style={{ height: headHeight }}>
          <div className="grid-cell row-number" aria-hidden style={{ width: gutter }} />
          {columns.map(({ index, start, size }) => (
            <div
              key={index}
              className={classOf(index)}
              role="columnheader"
              aria-sort={directionOf(schema[index].name, sort)}
              style={{ left: start, width: size }}
            >
              <ColumnHead table={table} column={index}>
                {onSort && canSortBy(schema[index], table.rowCount) && (
                  <SortButton column={schema[index].name} sort={sort} onSort={onSort} />
                )}
              </ColumnHead>
            </div>
          ))}
        </div>
        {rows.map((row) => (
          <div
            key={row}
            className="grid-row"
            role="row"
            aria-rowindex={row + 2}
            style={{ top: headHeight + row * ROW_HEIGHT - offset, height: ROW_HEIGHT }}
          >
            <div className="grid-cell row-number" aria-hidden style={{ width: gutter }}>
              {rowNumber(positionOf(row))}
            </div>
            {columns.map(({ index, start, size }) => {
              const value = cellAt(row, index);
              const isFound = needle !== "" && value !== undefined && cellHolds(value, needle);
              const className = [classOf(index), value === null && "absent", isFound && "found"]
                .filter(Boolean)
                .join(" ");
              return (
                <div
                  key={index}
                  className={className}
                  role="cell"
                  title={formatInFull(value ?? null)}
                  style={{ left: start, width: size }}
                >
                  {value !== undefined && formatCell(value)}
                </div>
              );
            })}
          </div>
        ))}
      </div>
      {/* Placed absolutely, so that it lengthens the scroll without making the grid taller. */}
      <div className="grid-reach" style={{ height: headHeight + scrollHeight }} />
    </div>
  );
}
