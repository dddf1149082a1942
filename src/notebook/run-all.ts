import type { Cell, Progress } from "../cells/cell-type.ts";
import type { DataFile } from "../formats/source.ts";
import { analyse } from "./analysis.ts";
import type { CellResult, Outcome, Workspace } from "./workspace.ts";

export type Ending = Outcome<CellResult> | { status: "skipped"; waitedFor: string };

export interface Host {
  /** The file of a cell that reads one. Throws a problem if it is not at hand. */
  fileFor(cell: Cell): DataFile | undefined;
  /** Needed only where the results will be kept, to be held against the files later. */
  fileIdentity?(cell: Cell): string;
  wantsDetails?: boolean;
  /** Stops the cell that is running, and those after it. */
  signal?: AbortSignal;
  onProgress?(name: string, progress: Progress): void;
  onEnd?(cell: Cell, ending: Ending): void;
}

/** What stands for a cell's file in its signature. */
export function identityIn(host: Pick<Host, "fileFor" | "fileIdentity">, cell: Cell): string {
  return host.fileFor(cell) ? (host.fileIdentity?.(cell) ?? cell.name) : "";
}

/** Runs every cell, one at a time. A cell that fails holds back only those that read it. */
export async function runAll(
  cells: readonly Cell[],
  workspace: Pick<Workspace, "run">,
  host: Host,
): Promise<Map<string, Ending>> {
  const analyses = analyse(cells, {
    fileIdentity: (cell) => identityIn(host, cell),
    shapeFound: () => undefined,
  });
  const endings = new Map<string, Ending>();
  const { signal = new AbortController().signal } = host;

  for (const [name, { cell, signature, coreSignature, inputs, fault }] of analyses) {
    const unfinished = Object.values(inputs).find((input) => endings.get(input.cell)?.status !== "done");
    let ending: Ending;
    if (fault) {
      ending = { status: "failed", fault };
    } else if (unfinished) {
      ending = { status: "skipped", waitedFor: unfinished.cell };
    } else {
      const request = {
        cell,
        signature,
        coreSignature,
        inputs,
        file: host.fileFor(cell),
        wantsDetails: host.wantsDetails ?? false,
      };
      ending = await workspace.run(request, signal, (progress) => host.onProgress?.(name, progress));
    }
    endings.set(name, ending);
    host.onEnd?.(cell, ending);
  }
  return endings;
}
