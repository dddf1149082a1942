import { X } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { faultText } from "../../src/base/problem.ts";
import { withInputs } from "../../src/cluster/bridge-protocol.ts";
import type { Outcome } from "../../src/notebook/workspace.ts";
import { useJobs, type Job } from "../grid/use-jobs.ts";
import { engine } from "../state/engine.ts";
import { useNotebook } from "../state/store.ts";
import { CopyButton } from "../ui/CopyButton.tsx";
import { Notice } from "../ui/Notice.tsx";

/** Undefined while the code of the cell, as it stands now, is being written. */
function useCode(name: string): Outcome<string> | undefined {
  const notebook = useNotebook((state) => state.notebook);
  const files = useNotebook((state) => state.files);
  // The code follows from what the cells before it give, and a fit's candidates may follow from its own result.
  const isAwaited = useNotebook(({ analyses, statuses }) =>
    withInputs(analyses, [name]).some(
      ({ cell, type }) => !type?.isCostly && statuses.get(cell.name)?.kind === "running",
    ),
  );
  const result = useNotebook(({ runs }) => runs.get(name)?.result);
  const jobs = useMemo(
    (): Job<string>[] =>
      isAwaited ? [] : [(ticket) => engine().codeOfCell(ticket, { notebook, files }, name)],
    // oxlint-disable-next-line react/exhaustive-deps, react/memo-dependencies -- A new result is a reason to ask again.
    [notebook, files, name, isAwaited, result],
  );
  return useJobs(jobs).at(0);
}

function Code({ outcome }: { outcome: Outcome<string> | undefined }): ReactNode {
  if (outcome?.status === "failed")
    return <Notice>There is no PySpark for this cell. {faultText(outcome.fault)}</Notice>;
  if (outcome?.status !== "done") return <p className="soft">Writing the code…</p>;
  if (outcome.result === "") return <Notice>This cell adds nothing to the script.</Notice>;
  return (
    // oxlint-disable-next-line jsx-a11y/no-noninteractive-tabindex -- So that it scrolls by keyboard.
    <pre className="code" tabIndex={0}>
      {outcome.result}
    </pre>
  );
}

/** A cell's part of the exported script. The last code stays, dimmed, until the next is there. */
export function CellCode({ name, onClose }: { name: string; onClose: () => void }): ReactNode {
  const outcome = useCode(name);
  const [last, setLast] = useState(outcome);
  if (outcome && outcome !== last) setLast(outcome);
  return (
    <section className="cell-code field" aria-label={`PySpark of ${name}`} aria-busy={!outcome}>
      <div className="row">
        <b>PySpark</b>
        <span className="grow soft small clip">Share exports the whole script, with its imports.</span>
        <CopyButton text={(outcome?.status === "done" && outcome.result) || undefined} />
        <button className="quiet icon" aria-label="Close the code" onClick={onClose}>
          <X />
        </button>
      </div>
      <div className={outcome ? "output" : "output stale"}>
        <Code outcome={outcome ?? last} />
      </div>
    </section>
  );
}
