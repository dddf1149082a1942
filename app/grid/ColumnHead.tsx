import { memo, useCallback, type ReactNode } from "react";
import { formatCount } from "../../src/base/words.ts";
import type { TableInfo } from "../../src/notebook/workspace.ts";
import { MOST_ROWS_SORTED_BY_LISTS } from "../../src/viewing/viewer.ts";
import { engine } from "../state/engine.ts";
import { useAnswer } from "../ui/use-answer.ts";

const WIDTH = 72;
const HEIGHT = 20;

const Bars = memo(function Bars({ bars, caption }: { bars: number[]; caption: string }): ReactNode {
  const tallest = Math.max(...bars);
  const step = WIDTH / bars.length;
  const outlines = bars.map((count, index) => {
    const height = count === 0 ? 0 : Math.max(1, (HEIGHT * count) / tallest);
    return `M${index * step} ${HEIGHT}v${-height}h${step - 1}v${height}z`;
  });
  return (
    <svg width={WIDTH} height={HEIGHT} role="img" aria-label={caption}>
      <path d={outlines.join("")} />
    </svg>
  );
});

function missingShare(missing: number, rowCount: number): string {
  const percent = (100 * missing) / Math.max(1, rowCount);
  if (percent > 0 && percent < 1) return "<1%";
  return percent > 99 && percent < 100 ? ">99%" : `${Math.round(percent)}%`;
}

interface Props {
  table: TableInfo;
  column: number;
  /** The button that sorts, if the column can be sorted. */
  children: ReactNode;
}

export function ColumnHead({ table, column, children }: Props): ReactNode {
  const { signature, part, rowCount } = table;
  const { name, type } = table.schema[column];
  const isWhole = table.heldRows === undefined;
  const summary = useAnswer(
    useCallback(
      async () => (isWhole ? engine().summarize({ signature, part }, column) : undefined),
      [signature, part, column, isWhole],
    ),
  );
  const lines = [name, ...(summary ? [summary.caption, `${formatCount(summary.missing)} missing`] : [])];
  if (!children && isWhole)
    lines.push(`Can be sorted in a table of up to ${formatCount(MOST_ROWS_SORTED_BY_LISTS)} rows`);
  return (
    <div className="column-head" title={lines.join("\n")}>
      <b className="clip">{name}</b>
      <span className="soft fine">{type}</span>
      {summary && (
        <span className={summary.missing > 0 ? "gaps fine" : "soft fine"}>
          {missingShare(summary.missing, rowCount)} missing
        </span>
      )}
      {summary && summary.bars.length > 0 && <Bars bars={summary.bars} caption={summary.caption} />}
      {children}
    </div>
  );
}
