import { Download, Sparkles } from "lucide-react";
import { useState, type ReactNode } from "react";
import { plural } from "../../../src/base/words.ts";
import type { Cell, Shapes } from "../../../src/cells/cell-type.ts";

import type { PredictCell } from "../../../src/cells/predict.ts";
import { newPredict } from "../../../src/notebook/placing.ts";
import { describeStep } from "../../../src/query/steps.ts";
import { FormulaGuard } from "../../grid/Downloads.tsx";
import { editField } from "../../state/actions.ts";
import { downloadTable } from "../../state/downloads.ts";
import { isReady } from "../../state/status.ts";
import { useNotebook } from "../../state/store.ts";
import { Notice } from "../../ui/Notice.tsx";
import { Chip } from "../../ui/Chip.tsx";
import { Disclosure } from "../../ui/Disclosure.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { currentTable, LinkField, OutputGrid } from "../parts.tsx";

function Summary({ cell, status, result }: CellProps<PredictCell>): ReactNode {
  const table = currentTable(status, result?.tables);
  return (
    <>
      Apply <Chip>{cell.model}</Chip> to <Chip>{cell.input}</Chip>
      {table && <span>{plural(table.rowCount, "row")}</span>}
    </>
  );
}

/** Rows straight from a file have not been through the steps that made the training table. */
function StepsOffer({ cell }: { cell: Cell & PredictCell }): ReactNode {
  const steps = useNotebook(
    ({ analyses }) => (analyses.get(cell.model)?.shapes.main as Partial<Shapes["model"]> | undefined)?.steps,
  );
  const isRaw = useNotebook(({ analyses }) => analyses.get(cell.input)?.type?.reads === "rows");
  if (!cell.repeatSteps && !(isRaw && steps?.length)) return null;
  const words = (steps ?? []).map(describeStep).join("; ");
  const toggle = (
    <button onClick={() => editField(cell.name, ["repeatSteps"], cell.repeatSteps ? undefined : true)}>
      {cell.repeatSteps ? "Skip the steps" : "Repeat the steps"}
    </button>
  );
  const lead = cell.repeatSteps
    ? "These rows first go through the training table's steps"
    : "The training table was made with steps that these rows have not been through";
  return <Notice buttons={toggle}>{words ? `${lead}: ${words}.` : `${lead}.`}</Notice>;
}

function Body({ cell, status, result }: CellProps<PredictCell>): ReactNode {
  const [wantsForm, setWantsForm] = useState<boolean>();
  const showsForm = wantsForm ?? (!result || status.kind === "failed");
  const table = currentTable(status, result?.tables);
  return (
    <>
      <StepsOffer cell={cell} />
      <OutputGrid status={status} table={result?.tables.main} name={cell.name} />
      <div className="row wrap no-print">
        <Disclosure isOpen={showsForm} onToggle={setWantsForm}>
          Model and rows
        </Disclosure>
        <span className="grow" />
        {result?.tables.main.heldRows === undefined && (
          <>
            <FormulaGuard />
            <button disabled={!isReady(status)} onClick={() => table && void downloadTable(table, cell.name)}>
              <Download /> Download CSV
            </button>
          </>
        )}
      </div>
      {showsForm && (
        <div className="panel form">
          <LinkField cell={cell} field="model" kind="model" label="Model" />
          <LinkField cell={cell} field="input" kind="table" label="Rows" />
        </div>
      )}
    </>
  );
}

export const predictView = defineView<PredictCell>({
  type: "predict",
  title: "Predict",
  hint: "Apply a model to rows",
  icon: Sparkles,
  next: "evaluate",
  create: newPredict,
  Summary,
  Body,
});
