import { Table2 } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "react-aria-components";
import type { DataCell } from "../../../src/cells/data.ts";
import { describeReading, type Reading } from "../../../src/formats/read-table.ts";
import { pickFiles } from "../../shell/opening.ts";
import { mend } from "../../state/actions.ts";
import { replaceFile } from "../../state/open.ts";
import { useNotebook } from "../../state/store.ts";
import { FaultNotice } from "../../ui/Notice.tsx";
import { Popup } from "../../ui/Popup.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { currentTable, OutputGrid, sizeOf } from "../parts.tsx";
import { ReadingForm } from "./ReadingForm.tsx";

type Props = CellProps<DataCell, Reading>;

function ChooseFile({
  name,
  label,
  className,
}: {
  name: string;
  label: string;
  className: string;
}): ReactNode {
  return (
    <button
      className={className}
      onClick={() => pickFiles(([file]) => file && replaceFile(name, file), false)}
    >
      {label}
    </button>
  );
}

function Summary({ cell, status, result }: Props): ReactNode {
  const hasFile = useNotebook(({ files }) => files.has(cell.file));
  const table = currentTable(status, result?.tables);
  if (!hasFile) return cell.file;
  return (
    <>
      <span>
        {[cell.file, ...(table && result ? [sizeOf(table), describeReading(result.details)] : [])].join(
          " · ",
        )}{" "}
        ·
      </span>
      <Popup label="How the file is read" trigger={<Button className="link">change</Button>}>
        {() => (
          <div className="sheet reading">
            <ReadingForm cell={cell} />
            <ChooseFile name={cell.name} label="Choose another file" className="centred" />
          </div>
        )}
      </Popup>
    </>
  );
}

function Body({ cell, status, result }: Props): ReactNode {
  const hasFile = useNotebook(({ files }) => files.has(cell.file));
  if (!hasFile) {
    return (
      <div className="placeholder">
        <span>
          {cell.file === ""
            ? "Drop a CSV file here, or"
            : `This cell needs the file “${cell.file}”. Drop it here, or`}
        </span>
        <ChooseFile name={cell.name} label="Choose a file" className="main" />
      </div>
    );
  }
  return (
    <>
      {status.kind === "failed" && (
        <FaultNotice fault={status.fault} onFix={(fix) => mend(cell.name, status.fault, fix)} />
      )}
      <OutputGrid status={status} table={result?.tables.main} name={cell.name} />
    </>
  );
}

export const dataView = defineView<DataCell, Reading>({
  type: "data",
  title: "Data",
  hint: "Read a file",
  icon: Table2,
  next: "split",
  create: () => ({ name: "data", type: "data", file: "" }),
  Summary,
  Body,
  showsOwnFault: true,
  takeFile: (cell, file) => replaceFile(cell.name, file),
});
