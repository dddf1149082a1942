import { Sparkles } from "lucide-react";
import { useCallback, useState, type ReactNode } from "react";
import type { Fault } from "../../src/base/problem.ts";
import { MAIN } from "../../src/cells/cell-type.ts";
import { CLASS_TYPES } from "../../src/evaluation/classified-rows.ts";
import type { Goal } from "../../src/notebook/starter/starter.ts";
import type { TableInfo } from "../../src/notebook/workspace.ts";
import { findField, namesOfType, NUMERIC } from "../../src/table/schema.ts";
import { editCells, reveal } from "../state/actions.ts";
import { engine, outcomeOf } from "../state/engine.ts";
import { runAll } from "../state/shown.ts";
import { isReady } from "../state/status.ts";
import { useNotebook, type NotebookState } from "../state/store.ts";
import { FaultNotice } from "../ui/Notice.tsx";
import { plainOptions, Select } from "../ui/Select.tsx";
import { useAnswer } from "../ui/use-answer.ts";

/** The last table of a notebook that has not begun on a model. */
function sourceIn({ notebook: { cells }, statuses }: NotebookState): string | undefined {
  if (!cells.every(({ type }) => ["data", "table", "chart", "text", "test"].includes(type))) return undefined;
  const { name = "" } = cells.findLast(({ type }) => type === "data" || type === "table") ?? {};
  return isReady(statuses.get(name)) ? name : undefined;
}

function Offer({ source, table }: { source: string; table: TableInfo }): ReactNode {
  const [goal, setGoal] = useState<Goal>({});
  const [fault, setFault] = useState<Fault>();
  const [isWriting, setIsWriting] = useState(false);
  const { signature, schema } = table;
  const ratings = useAnswer(useCallback(() => engine().findRatings({ signature, part: MAIN }), [signature]));
  const isNumber = NUMERIC.includes(findField(schema, goal.column ?? "")?.type ?? "string");

  async function write(wanted: Goal): Promise<void> {
    const { cells } = useNotebook.getState().notebook;
    setIsWriting(true);
    const outcome = await outcomeOf(engine().starterCells(cells, source, { signature, part: MAIN }, wanted));
    setIsWriting(false);
    if (outcome.status === "failed") setFault(outcome.fault);
    if (outcome.status !== "done" || useNotebook.getState().notebook.cells !== cells) return;
    // One open pipeline shows the idea, and keeps the report near.
    const rivals = outcome.result.filter(({ type }) => type === "pipeline").slice(1);
    const unfolded = new Map(useNotebook.getState().unfolded);
    for (const { name } of rivals) unfolded.set(name, false);
    editCells(() => [...cells, ...outcome.result], { unfolded });
    runAll();
    reveal(outcome.result[0].name);
  }
  function aim(next: Goal): void {
    setGoal(next);
    setFault(undefined);
  }

  return (
    <section className="starter stack no-print" aria-label="Start a model">
      <div>
        <h2>What do you want to predict?</h2>
        <p className="soft">
          Kindling writes the cells for a first model, and says why it chose each. You can change them all.
        </p>
      </div>
      <div className="row wrap">
        <span className="control">
          <Select
            label="Column to predict"
            value={goal.column ?? ""}
            options={plainOptions(namesOfType(schema, CLASS_TYPES))}
            onChange={(column) => aim({ column })}
          />
        </span>
        {isNumber && (
          <span className="control">
            <Select<Goal["task"]>
              label="Kind of answer"
              value={goal.task}
              options={[
                [undefined, "As its values suggest"],
                ["regression", "As an amount"],
                ["classification", "As classes"],
              ]}
              onChange={(task) => aim({ ...goal, task })}
            />
          </span>
        )}
        <button
          className="main"
          disabled={goal.column === undefined || isWriting}
          onClick={() => void write(goal)}
        >
          <Sparkles /> {isWriting ? "Looking at the columns…" : "Write and run"}
        </button>
        <span className="grow" />
        <span className="soft">Nothing to predict?</span>
        {ratings && (
          <button disabled={isWriting} onClick={() => void write({ task: "recommendation" })}>
            <span className="clip">{`Recommend ${ratings.item} to ${ratings.user}`}</span>
          </button>
        )}
        <button disabled={isWriting} onClick={() => void write({ task: "clustering" })}>
          Find clusters
        </button>
      </div>
      {fault && <FaultNotice fault={{ ...fault, fixes: [] }} onFix={() => {}} />}
    </section>
  );
}

export function Starter(): ReactNode {
  const source = useNotebook(sourceIn);
  const table = useNotebook(({ runs }) => runs.get(source ?? "")?.result?.tables[MAIN]);
  return source !== undefined && table && <Offer key={table.signature} source={source} table={table} />;
}
