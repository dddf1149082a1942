import { FolderOpen, Play, Redo2, Square, Undo2 } from "lucide-react";
import { useEffect, type ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { ShareDialog } from "../share/ShareDialog.tsx";
import { pickFiles, takeFiles } from "../shell/opening.ts";
import { TopBar } from "../shell/TopBar.tsx";
import { useSpark } from "../spark/spark-store.ts";
import { SparkBanner } from "../spark/SparkBanner.tsx";
import { SparkSwitch } from "../spark/SparkSwitch.tsx";
import { retitle } from "../state/actions.ts";
import { handleHistoryKey, redo, undo, useHistory } from "../state/history.ts";
import { runAll, stop } from "../state/shown.ts";
import { isBusy } from "../state/status.ts";
import { useNotebook } from "../state/store.ts";
import { TextInput } from "../ui/TextInput.tsx";
import "../ui/ui.css";
import { AddCellRow } from "./AddCell.tsx";
import { Boundary } from "./Boundary.tsx";
import { CellFrame } from "./CellFrame.tsx";
import "./cell.css";
import "./frame.css";
import { useGrowingCount } from "./in-turns.ts";
import { Outline } from "./Outline.tsx";
import "./print.css";
import { SaveMark, SaveTrouble } from "./Saving.tsx";
import { Starter } from "./Starter.tsx";

function RunAllButton(): ReactNode {
  // A click that ends an edit also sets cheap cells running. They must not turn this into Stop under the pointer.
  const isTabBusy = useNotebook(
    ({ analyses, statuses, queued }) =>
      queued.size > 0 ||
      [...analyses].some(([name, { type }]) => type?.isCostly && isBusy(statuses.get(name))),
  );
  const canStop = useSpark(({ isOn, statuses }) => (isOn ? [...statuses.values()].some(isBusy) : isTabBusy));
  return (
    <button className="main run-all" onClick={() => (canStop ? stop() : runAll())}>
      {canStop ? <Square className="solid" /> : <Play />}
      {canStop ? "Stop" : "Run all"}
    </button>
  );
}

function NotebookBar(): ReactNode {
  const title = useNotebook(({ notebook }) => notebook.title);
  const canUndo = useHistory(({ past }) => past.length > 0);
  const canRedo = useHistory(({ future }) => future.length > 0);
  const actions = (
    <>
      <button
        className="quiet icon"
        aria-label="Undo the last edit"
        title="Undo (Ctrl+Z)"
        disabled={!canUndo}
        onClick={undo}
      >
        <Undo2 />
      </button>
      <button
        className="quiet icon"
        aria-label="Redo"
        title="Redo (Ctrl+Shift+Z)"
        disabled={!canRedo}
        onClick={redo}
      >
        <Redo2 />
      </button>
      <button
        className="quiet icon wide-only"
        aria-label="Open a file"
        title="Open a notebook, or add a data or model file"
        onClick={() => pickFiles(takeFiles)}
      >
        <FolderOpen />
      </button>
      <SparkSwitch />
      <ShareDialog />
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
      <SaveMark />
    </TopBar>
  );
}

function Cells({ names }: { names: string[] }): ReactNode {
  const shown = useGrowingCount(names.length);
  return names.slice(0, shown).map((name) => (
    <Boundary key={name} subject={name}>
      <CellFrame name={name} />
    </Boundary>
  ));
}

export function NotebookPage(): ReactNode {
  const names = useNotebook(useShallow(({ notebook }) => notebook.cells.map(({ name }) => name)));
  const title = useNotebook(({ notebook }) => notebook.title);
  const opening = useNotebook((state) => state.opening);
  useEffect(() => {
    addEventListener("keydown", handleHistoryKey);
    return () => removeEventListener("keydown", handleHistoryKey);
  }, []);
  return (
    <>
      <NotebookBar />
      <div key={opening} className="frame">
        <Outline names={names} />
        <main className="cells">
          <h1 className="print-title">{title}</h1>
          <SaveTrouble />
          <SparkBanner />
          {names.length === 0 && (
            <div className="placeholder tall">
              <span>This notebook is empty. Drop a data file anywhere, or</span>
              <button className="main" onClick={() => pickFiles(takeFiles)}>
                Choose a file
              </button>
            </div>
          )}
          <Cells names={names} />
          <Starter />
          <AddCellRow />
        </main>
      </div>
    </>
  );
}
