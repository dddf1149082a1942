import { Download, Sparkles } from "lucide-react";
import { useState, type ReactNode } from "react";
import { plural } from "../../../src/base/words.ts";

import type { PredictCell } from "../../../src/cells/predict.ts";
import { newPredict } from "../../../src/notebook/placing.ts";
import { downloadTable } from "../../state/downloads.ts";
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

function Body({ cell, status, result }: CellProps<PredictCell>): ReactNode {
  const [wantsForm, setWantsForm] = useState<boolean>();
  const showsForm = wantsForm ?? (!result || status.kind === "failed");
  const table = currentTable(status, result?.tables);
  return (
    <>
      <OutputGrid status={status} table={result?.tables.main} name={cell.name} />
      <div className="row">
        <Disclosure isOpen={showsForm} onToggle={setWantsForm}>
          Model and rows
        </Disclosure>
        <span className="grow" />
        <button disabled={!table} onClick={() => table && void downloadTable(table, cell.name)}>
          <Download /> Download CSV
        </button>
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
