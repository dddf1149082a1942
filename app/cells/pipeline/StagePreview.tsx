import { useEffect, useState, type ReactNode } from "react";
import { formatCount, plural } from "../../../src/base/words.ts";
import { hashOf } from "../../../src/math/hash-json.ts";
import { parseLink } from "../../../src/notebook/links.ts";
import { PREVIEW_ROWS, type Outcome, type TableInfo } from "../../../src/notebook/workspace.ts";
import type { StageSpec } from "../../../src/pipeline/stage.ts";
import { findStage } from "../../../src/stages/registry.ts";
import type { Fault, Fix } from "../../../src/base/problem.ts";
import { DataGrid } from "../../grid/DataGrid.tsx";
import { useIsOnSpark } from "../../spark/spark-store.ts";
import { engine, nextTicket, outcomeOf } from "../../state/engine.ts";
import { isReady } from "../../state/status.ts";
import { useNotebook } from "../../state/store.ts";
import { FaultNotice, Notice } from "../../ui/Notice.tsx";

interface Props {
  /** Up to and including the one to show, with the first of any swept values written in. */
  stages: StageSpec[];
  rows: string;
  isSwept: boolean;
  onFix: (fault: Fault, fix: Fix) => void;
}

/** Undefined while the engine is at work. */
function usePreview(
  stages: StageSpec[],
  source: string | undefined,
  part: string,
): Outcome<TableInfo> | undefined {
  const question = JSON.stringify([stages, source, part]);
  const [answer, setAnswer] = useState<{ question: string; outcome: Outcome<TableInfo> }>();

  useEffect(() => {
    const [asked, signatureOfRows, partOfRows]: [StageSpec[], string | null, string] = JSON.parse(question);
    if (signatureOfRows === null) return undefined;
    const ticket = nextTicket();
    const signature = hashOf(["preview", ticket]);
    let isWanted = true;
    const pending = outcomeOf(
      engine().preview(ticket, {
        stages: asked,
        signature,
        input: { signature: signatureOfRows, part: partOfRows },
      }),
    );
    void pending.then((outcome) => isWanted && setAnswer({ question, outcome }));
    return () => {
      isWanted = false;
      setAnswer(undefined);
      void engine().stop(ticket);
      void pending.then(() => engine().forget([signature]));
    };
  }, [question]);

  return answer?.question === question ? answer.outcome : undefined;
}

export function StagePreview({ stages, rows, isSwept, onFix }: Props): ReactNode {
  const { cell, part } = parseLink(rows);
  const source = useNotebook(({ statuses, runs }) =>
    isReady(statuses.get(cell)) ? runs.get(cell)?.result : undefined,
  );
  const isOnSpark = useIsOnSpark();
  const table = source?.tables[part];
  const outcome = usePreview(stages, table?.signature, part);

  if (!table)
    return <Notice>There are no rows to show yet. Add a data file, or mend the cells above.</Notice>;
  if (outcome?.status === "failed")
    return <FaultNotice fault={outcome.fault} onFix={(fix) => onFix(outcome.fault, fix)} />;
  if (outcome?.status !== "done") return <p className="soft preview-wait">Working out the rows…</p>;

  const isSample = table.rowCount > PREVIEW_ROWS && stages.some(({ stage }) => findStage(stage)?.training);
  return (
    <div className="field">
      <DataGrid isBoxed table={outcome.result} label={`Rows after ${stages.at(-1)?.id}`} />
      <span className="soft small">
        {plural(outcome.result.rowCount, "row")} of {rows}, with the new columns first.
        {isOnSpark && " They are this tab's own, and not Spark's."}
        {isSample &&
          ` For this preview the learner sees only ${formatCount(PREVIEW_ROWS)} evenly spread rows.`}
        {isSwept && " Params with several values have their first."}
      </span>
    </div>
  );
}
