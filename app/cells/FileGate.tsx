import type { ReactNode } from "react";
import { pickFiles, pickFolder } from "../shell/opening.ts";
import { mend } from "../state/actions.ts";
import { replaceFile } from "../state/attach.ts";
import { useNotebook } from "../state/store.ts";
import { FaultNotice } from "../ui/Notice.tsx";
import type { CellProps } from "./cell-view.ts";

export function useHasFile(name: string): boolean {
  return useNotebook(({ files }) => files.get(name)?.file !== undefined);
}

export function ChooseFile({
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
      onClick={() => pickFiles(([file]) => file && replaceFile(name, file), { multiple: false })}
    >
      {label}
    </button>
  );
}

/** The body of a cell that reads a file. It asks for the file by name while that is absent. */
export function FileGate({
  cell,
  status,
  what,
  offersFolder,
  children,
}: CellProps<{ file: string }> & { what: string; offersFolder?: boolean; children: ReactNode }): ReactNode {
  const hasFile = useHasFile(cell.file);
  if (!hasFile) {
    return (
      <div className="placeholder">
        <span>
          {cell.file === ""
            ? `Drop ${what} here, or`
            : `This cell needs the file “${cell.file}”. Drop it here, or`}
        </span>
        <ChooseFile name={cell.name} label="Choose a file" className="main" />
        {offersFolder && (
          <button onClick={() => pickFolder((folder) => replaceFile(cell.name, folder))}>
            Choose a folder
          </button>
        )}
      </div>
    );
  }
  return (
    <>
      {status.kind === "failed" && (
        <FaultNotice fault={status.fault} onFix={(fix) => mend(cell.name, status.fault, fix)} />
      )}
      {children}
    </>
  );
}
