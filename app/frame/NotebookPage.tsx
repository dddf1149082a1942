import { Download, FolderOpen, Play, Square } from "lucide-react";
import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { pickFiles, takeFiles } from "../shell/opening.ts";
import { TopBar } from "../shell/TopBar.tsx";
import { retitle } from "../state/actions.ts";
import { downloadNotebook } from "../state/downloads.ts";
import { hasUnsavedWork } from "../state/shelf.ts";
import { runAll, stop } from "../state/runner.ts";
import { isBusy } from "../state/status.ts";
import { useNotebook } from "../state/store.ts";
import { TextInput } from "../ui/TextInput.tsx";
import "../ui/ui.css";
import { AddCellRow } from "./AddCell.tsx";
import { CellFrame } from "./CellFrame.tsx";
import "./cell.css";
import "./frame.css";
import { useGrowingCount } from "./in-turns.ts";
import { Outline } from "./Outline.tsx";

function RunAllButton(): ReactNode {
  // A click that ends an edit also sets cheap cells running. They must not turn this into Stop under the pointer.
  const canStop = useNotebook(
    ({ analyses, statuses, queued }) =>
      queued.size > 0 ||
      [...analyses].some(([name, { type }]) => type?.isCostly && isBusy(statuses.get(name))),
  );
  return (
    <button className="main run-all" onClick={() => (canStop ? stop() : runAll())}>
      {canStop ? <Square className="solid" /> : <Play />}
      {canStop ? "Stop" : "Run all"}
    </button>
  );
}

function NotebookBar(): ReactNode {
  const title = useNotebook(({ notebook }) => notebook.title);
  const isUnsaved = useNotebook(hasUnsavedWork);
  const actions = (
    <>
      <button
        className="quiet icon"
        aria-label="Open a file"
        title="Open a notebook, or add a data file"
        onClick={() => pickFiles(takeFiles)}
      >
        <FolderOpen />
      </button>
      <button
        aria-label="Download the notebook"
        title="The notebook as JSON, without its data"
        onClick={downloadNotebook}
      >
        <Download /> <span className="wide-only">Download</span>
      </button>
      <RunAllButton />
    </>
  );
  return (
    <TopBar actions={actions}>
      <title>{`${title} · Kindling`}</title>
      <span className="soft wide-only">/</span>
      <TextInput
        className="title"
        aria-label="Notebook title"
        value={title}
        complaint={(text) => text.trim() === "" && "Type a title."}
        onCommit={retitle}
      />
      {isUnsaved && <span className="soft small clip wide-only">Not saved: download to keep it</span>}
    </TopBar>
  );
}

function Cells({ names }: { names: string[] }): ReactNode {
  const shown = useGrowingCount(names.length);
  return names.slice(0, shown).map((name) => <CellFrame key={name} name={name} />);
}

export function NotebookPage(): ReactNode {
  const names = useNotebook(useShallow(({ notebook }) => notebook.cells.map(({ name }) => name)));
  const description = useNotebook(({ notebook }) => notebook.description);
  const opening = useNotebook((state) => state.opening);
  return (
    <>
      <NotebookBar />
      <div key={opening} className="frame">
        <Outline names={names} />
        <main className="cells">
          {description && <p className="soft description">{description}</p>}
          {names.length === 0 && (
            <div className="placeholder tall">
              <span>This notebook is empty. Drop a data file anywhere, or</span>
              <button className="main" onClick={() => pickFiles(takeFiles)}>
                Choose a file
              </button>
            </div>
          )}
          <Cells names={names} />
          <AddCellRow />
        </main>
      </div>
    </>
  );
}
