import {
  ArrowDown,
  ArrowUp,
  Check,
  ChevronDown,
  CircleAlert,
  CircleHelp,
  CodeXml,
  Copy,
  Download,
  LoaderCircle,
  Pencil,
  Play,
  Square,
  Trash2,
} from "lucide-react";
import { useState, type ReactNode } from "react";
import { formatDuration } from "../../src/base/words.ts";
import { linkText } from "../../src/notebook/links.ts";
import type { CellProps, CellView } from "../cells/cell-view.ts";
import { useIsOnSpark, useLeftOut } from "../spark/spark-store.ts";
import { deleteCell, duplicateCell, moveCell, unfold } from "../state/actions.ts";
import { downloadTable } from "../state/downloads.ts";
import { runCell, stop } from "../state/shown.ts";
import { isBusy, isReady } from "../state/status.ts";
import { useNotebook } from "../state/store.ts";
import { ActionMenu, type Action } from "../ui/ActionMenu.tsx";
import { CellName } from "./CellName.tsx";
import { MARK_WORDS, useMark } from "./use-mark.ts";

function StateMark({ cell, result }: CellProps): ReactNode {
  const mark = useMark(cell.name);
  const isSparks = useIsOnSpark() && cell.type !== "pipeline" && (result !== undefined || mark === "running");
  const doneWords = cell.type === "pipeline" ? "ready" : formatDuration(result?.ms ?? 0);
  return (
    <span className={`state ${mark}`} data-ms={result?.ms}>
      {isSparks && <span className="chip swept">Spark</span>}
      {mark === "done" && <Check />}
      {mark === "running" && <LoaderCircle />}
      {mark === "failed" && <CircleAlert />}
      {mark === "done" ? doneWords : MARK_WORDS[mark]}
    </span>
  );
}

function downloads({ cell, status, result }: CellProps): Action[] {
  return Object.values(result?.tables ?? {}).map((table) => {
    const name = linkText({ cell: cell.name, part: table.part });
    const isPartial = table.heldRows !== undefined;
    return {
      label: `Download ${name} as CSV`,
      icon: Download,
      hint: isPartial ? "The rows are on the cluster" : undefined,
      isDisabled: !isReady(status) || isPartial,
      run: () => void downloadTable(table, name),
    };
  });
}

interface Props extends CellProps {
  view: CellView | undefined;
  isOpen: boolean;
  onShowCode: () => void;
}

export function CellHead({ view, isOpen, onShowCode, ...props }: Props): ReactNode {
  const { cell, status } = props;
  const { name } = cell;
  const [isRenaming, setIsRenaming] = useState(false);
  const isFirst = useNotebook(({ notebook }) => notebook.cells[0] === cell);
  const isLast = useNotebook(({ notebook }) => notebook.cells.at(-1) === cell);
  const Icon = view?.icon ?? CircleHelp;
  const busy = isBusy(status);
  const isLeftOut = useLeftOut(name) !== undefined;
  const runs = view?.type !== "text";

  const actions: Action[] = [
    { label: "Rename", icon: Pencil, run: () => setIsRenaming(true) },
    { label: "Move up", icon: ArrowUp, isDisabled: isFirst, run: () => moveCell(name, -1) },
    { label: "Move down", icon: ArrowDown, isDisabled: isLast, run: () => moveCell(name, 1) },
    { label: "Duplicate", icon: Copy, run: () => duplicateCell(cell) },
    { label: "Show as PySpark", icon: CodeXml, run: onShowCode },
    ...downloads(props),
    { label: "Delete", icon: Trash2, run: () => deleteCell(cell) },
  ];

  return (
    <div className="cell-head">
      <Icon className="ember" />
      <CellName name={name} isEditing={isRenaming} onEditing={setIsRenaming} />
      <div className="summary">{view ? <view.Summary {...props} /> : cell.type}</div>
      <div className="row tools">
        {runs && <StateMark {...props} />}
        {runs && (
          <button
            className="quiet icon"
            aria-label={`${busy ? "Stop" : "Run"} ${name}`}
            title={busy ? "Stop" : "Run"}
            disabled={isLeftOut}
            onClick={() => (busy ? stop(name) : runCell(name))}
          >
            {busy ? <Square className="solid" /> : <Play />}
          </button>
        )}
        <button
          className="quiet icon fold"
          aria-label={`${isOpen ? "Fold" : "Open"} ${name}`}
          title={isOpen ? "Fold" : "Open"}
          aria-expanded={isOpen}
          onClick={() => unfold(name, !isOpen)}
        >
          <ChevronDown />
        </button>
        <ActionMenu label={`More for ${name}`} actions={actions} />
      </div>
    </div>
  );
}
