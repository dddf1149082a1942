import { memo, useMemo, type ReactNode } from "react";
import type { CellProps, CellView } from "../cells/cell-view.ts";
import { findView } from "../cells/registry.ts";
import { useFileDrop } from "../shell/use-file-drop.ts";
import { cellElementId } from "../state/actions.ts";
import { useNotebook } from "../state/store.ts";
import { Boundary } from "./Boundary.tsx";
import { CellHead } from "./CellHead.tsx";
import { CellNotices } from "./CellNotices.tsx";
import { useInTurn } from "./in-turns.ts";
import { SourceEditor } from "./SourceEditor.tsx";

/** Results and states reach a body in its turn. Edits come at once. */
function DeferredBody({ view: { Body }, cell, status, result }: CellProps & { view: CellView }): ReactNode {
  const late = useInTurn(useMemo(() => ({ status, result }), [status, result]));
  return useMemo(() => <Body cell={cell} {...late} />, [Body, cell, late]);
}

export const CellFrame = memo(function CellFrame({ name }: { name: string }): ReactNode {
  const analysis = useNotebook(({ analyses }) => analyses.get(name));
  const status = useNotebook(({ statuses }) => statuses.get(name));
  const result = useNotebook(({ runs }) => runs.get(name)?.result) as CellProps["result"];
  const view = findView(analysis?.type?.type);
  const isOpen = useNotebook(({ unfolded }) => unfolded.get(name)) ?? !view?.startsFolded;
  const { isOver, dropProps } = useFileDrop(
    ([file]) => file && analysis && view?.takeFile?.(analysis.cell, file),
  );
  if (!analysis || !status) return null;

  const { cell, type } = analysis;
  const props: CellProps = { cell, status, result };
  const source = <SourceEditor cell={cell} />;
  return (
    <section
      id={cellElementId(name)}
      className={isOver ? "cell over" : "cell"}
      aria-label={`Cell ${name}`}
      data-name={name}
      data-status={status.kind}
      {...(view?.takeFile && dropProps)}
    >
      <CellHead {...props} view={view} isOpen={isOpen} />
      <CellNotices
        {...props}
        isCostly={type?.isCostly ?? false}
        showsFault={!isOpen || !view?.showsOwnFault}
      />
      {isOpen && (
        <div className="cell-body stack">
          <Boundary subject={cell} fallback={source}>
            {view ? <DeferredBody key={view.type} view={view} {...props} /> : source}
          </Boundary>
        </div>
      )}
      {isOver && <div className="replace-hint">Drop to replace the file</div>}
    </section>
  );
});
