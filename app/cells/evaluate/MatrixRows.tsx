import { X } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { faultText } from "../../../src/base/problem.ts";
import { plural } from "../../../src/base/words.ts";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { MatrixPlace } from "../../../src/cells/evaluate-classes.ts";
import type { EvaluateCell } from "../../../src/cells/evaluate-fields.ts";
import { hashOf } from "../../../src/math/hash-json.ts";
import type { MatrixRequest, Outcome, TableInfo } from "../../../src/notebook/workspace.ts";
import { DataGrid } from "../../grid/DataGrid.tsx";
import { useIsOnSpark } from "../../spark/spark-store.ts";
import { engine, nextTicket, outcomeOf } from "../../state/engine.ts";
import { useIsLive } from "../../state/shown.ts";
import { useNotebook } from "../../state/store.ts";
import { Notice } from "../../ui/Notice.tsx";

/** While the slider moves, the rows are asked for only once it rests. */
const REST_MS = 150;

/** The last answer stays while the next is awaited. */
function useMatrixRows(
  request: Omit<MatrixRequest, "signature"> | undefined,
): Outcome<TableInfo> | undefined {
  const question = JSON.stringify(request);
  const [outcome, setOutcome] = useState<Outcome<TableInfo>>();

  useEffect(() => {
    if (question === undefined) return undefined;
    let isWanted = true;
    const signature = hashOf(["matrix", nextTicket()]);
    const timer = setTimeout(async () => {
      const answer = await outcomeOf(engine().matrixRows({ ...JSON.parse(question), signature }));
      if (isWanted) setOutcome(answer);
      else await engine().forget([signature]);
    }, REST_MS);
    return () => {
      isWanted = false;
      clearTimeout(timer);
    };
  }, [question]);

  useEffect(() => {
    if (outcome?.status !== "done") return undefined;
    return () => void engine().forget([outcome.result.signature]);
  }, [outcome]);

  return outcome;
}

interface Props {
  cell: Cell & EvaluateCell;
  classes: string[];
  place: MatrixPlace;
  onClose: () => void;
}

export function MatrixRows({ cell, classes, place, onClose }: Props): ReactNode {
  const input = useNotebook(({ analyses }) => analyses.get(cell.name)?.inputs.input);
  const isOnSpark = useIsOnSpark();
  const isLive = useIsLive(input?.signature) && !isOnSpark;
  const outcome = useMatrixRows(input && isLive ? { cell, place, input } : undefined);
  const table = outcome?.status === "done" ? outcome.result : undefined;
  const words = `actually ${classes[place.actual]}, predicted ${classes[place.predicted]}`;
  const threshold = place.threshold === undefined ? "" : ` at the threshold ${place.threshold}`;
  if (isOnSpark)
    return (
      <Notice>
        The rows behind these counts stay on Spark. To see some, add a table cell that filters them.
      </Notice>
    );
  if (!isLive)
    return <Notice>The rows are not here. They come back when the notebook runs with its data.</Notice>;
  if (outcome?.status === "failed") return <Notice tone="error">{faultText(outcome.fault)}</Notice>;
  return (
    <section className="field" aria-label="Rows of the matrix">
      <div className="row">
        <b className="grow view-title">
          {table ? `${plural(table.rowCount, "row")}: ${words}${threshold}` : "Finding the rows…"}
        </b>
        <button className="quiet icon" aria-label="Close the rows" onClick={onClose}>
          <X />
        </button>
      </div>
      {table && (
        <DataGrid
          isBoxed
          table={table}
          label={`Rows that are ${words}`}
          downloadName={`${cell.name} ${words}`}
        />
      )}
    </section>
  );
}
