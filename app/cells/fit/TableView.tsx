import type { ReactNode } from "react";
import { formatNumber } from "../../../src/base/words.ts";
import type { FigureTable } from "../../../src/pipeline/stage.ts";

/** A figure may come as text, such as a p-value or a dash. */
const isFigure = (value: string | number): boolean =>
  typeof value === "number" || /^(< )?-?[\d,.]+(e[-+]\d+)?$|^–?$/.test(value);

/** A column of figures stands to the right. */
export function TableView({
  view: { title, columns, rows, isWide, remark },
}: {
  view: FigureTable;
}): ReactNode {
  const classes = columns.map((_, column) =>
    rows.some((row) => typeof row[column] === "number") ||
    (column > 0 && rows.every((row) => isFigure(row[column])))
      ? undefined
      : "left",
  );
  // By place, since two rows or columns may read alike.
  const places = [...columns.keys()];
  return (
    <div className={isWide ? "field model-note" : "field"}>
      <b className="view-title">{title}</b>
      <div className="table-scroll">
        <table aria-label={title}>
          <thead>
            <tr>
              {places.map((place) => (
                <th key={place} className={classes[place]}>
                  {columns[place]}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {[...rows.entries()].map(([position, row]) => (
              <tr key={position}>
                {places.map((place) => (
                  <td key={place} className={classes[place]}>
                    {typeof row[place] === "number" ? formatNumber(row[place]) : row[place]}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {remark && <span className="soft small">{remark}</span>}
    </div>
  );
}
