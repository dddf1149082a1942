import { Plus } from "lucide-react";
import type { ReactNode } from "react";
import { Button } from "react-aria-components";
import type { CellView } from "../cells/cell-view.ts";
import { CELL_VIEWS, findView } from "../cells/registry.ts";
import { addCell } from "../state/actions.ts";
import { useNotebook } from "../state/store.ts";
import { ActionMenu } from "../ui/ActionMenu.tsx";

function add(view: CellView): void {
  addCell(view.create(useNotebook.getState().notebook.cells), view.insert);
}

export function AddCellMenu(): ReactNode {
  const actions = CELL_VIEWS.map((view) => ({
    label: view.title,
    hint: view.hint,
    icon: view.icon,
    run: () => add(view),
  }));
  const trigger = (
    <Button className="outline-row">
      <Plus /> Add a cell
    </Button>
  );
  return <ActionMenu label="Add a cell" trigger={trigger} actions={actions} />;
}

/** Under the last cell: every type, with the usual next one marked. */
export function AddCellRow(): ReactNode {
  const lastType = useNotebook(
    ({ notebook }) => notebook.cells.findLast(({ type }) => !["text", "chart", "test"].includes(type))?.type,
  );
  const next = lastType === undefined ? CELL_VIEWS[0] : findView(findView(lastType)?.next);
  return (
    <div className="add-row" role="group" aria-label="Add a cell">
      <div className="row wrap">
        {CELL_VIEWS.map((view) => (
          <button
            key={view.type}
            className={view === next ? "suggested" : undefined}
            title={view.hint}
            onClick={() => add(view)}
          >
            <view.icon /> {view.title}
          </button>
        ))}
      </div>
      <p className="soft small">
        {next
          ? `Add a cell. Usually next: ${next.title}, to ${next.hint.toLowerCase()}.`
          : "Add a cell, or drop or paste another table."}
      </p>
    </div>
  );
}
