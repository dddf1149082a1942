import type { ReactNode } from "react";
import { formatNumber } from "../../../src/base/words.ts";
import type { FigureTable } from "../../../src/pipeline/stage.ts";

/** A column that holds a number stands to the right. */
export function TableView({ view: { title, columns, rows, isWide } }: { view: FigureTable }): ReactNode {
  const classes = columns.map((_, column) =>
    rows.some((row) => typeof row[column] === "number") ? undefined : "left",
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
    </div>
  );
}
