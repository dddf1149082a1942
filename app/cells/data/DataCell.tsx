import { Table2 } from "lucide-react";
import type { ReactNode } from "react";
import { create } from "zustand";
import type { DataCell } from "../../../src/cells/data.ts";
import { describeReading } from "../../../src/formats/describe-reading.ts";
import type { Reading } from "../../../src/formats/options.ts";
import { useIsOnSpark } from "../../spark/spark-store.ts";
import { unfold } from "../../state/actions.ts";
import { replaceFile } from "../../state/attach.ts";
import { useNotebook } from "../../state/store.ts";
import { defineView, type CellProps } from "../cell-view.ts";
import { FileGate, useHasFile } from "../FileGate.tsx";
import { currentTable, OutputGrid, sizeOf } from "../parts.tsx";
import { ReadingForm } from "./ReadingForm.tsx";

type Props = CellProps<DataCell, Reading>;

/** The one cell whose form is open, in the notebook that is open. */
const useOpenForm = create<{ place?: string }>(() => ({}));

function useForm(name: string): [isOpen: boolean, setIsOpen: (isOpen: boolean) => void] {
  const place = `${useNotebook(({ opening }) => opening)} ${name}`;
  const setIsOpen = (isOpen: boolean): void => {
    useOpenForm.setState({ place: isOpen ? place : undefined });
    unfold(name, true);
  };
  return [useOpenForm((form) => form.place === place), setIsOpen];
}

function Summary({ cell, status, result }: Props): ReactNode {
  const hasFile = useHasFile(cell.file);
  const [isOpen, setIsOpen] = useForm(cell.name);
  const table = currentTable(status, result?.tables);
  const isOnSpark = useIsOnSpark();
  const source = (isOnSpark && cell.cluster) || cell.file;
  if (!hasFile) return [source, ...(table ? [sizeOf(table)] : [])].join(" · ");
  const facts = table && result ? [sizeOf(table), describeReading(result.details)] : [];
  if (cell.cluster) facts.push(isOnSpark ? `sample: ${cell.file}` : `sample of ${cell.cluster}`);
  return (
    <span>
      {[source, ...facts].join(" · ")}
      <span className="no-print">
        {" · "}
        <button className="link" aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
          change
        </button>
      </span>
    </span>
  );
}

function Body(props: Props): ReactNode {
  const [isOpen, setIsOpen] = useForm(props.cell.name);
  // The form is about the file in this tab, also while Spark's results are shown.
  const status = useNotebook(({ statuses }) => statuses.get(props.cell.name)) ?? props.status;
  const result = useNotebook(({ runs }) => runs.get(props.cell.name)?.result) as Props["result"];
  return (
    <FileGate {...props} what="a data file">
      {isOpen && (
        <ReadingForm cell={props.cell} status={status} result={result} onClose={() => setIsOpen(false)} />
      )}
      <OutputGrid status={props.status} table={props.result?.tables.main} name={props.cell.name} />
    </FileGate>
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
