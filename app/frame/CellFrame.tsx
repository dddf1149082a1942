import { memo, useMemo, useState, type ReactNode } from "react";
import type { CellProps, CellView } from "../cells/cell-view.ts";
import { findView } from "../cells/registry.ts";
import { useFileDrop } from "../shell/use-file-drop.ts";
import { useIsOnSpark } from "../spark/spark-store.ts";
import { cellElementId } from "../state/actions.ts";
import { useShown } from "../state/shown.ts";
import { useNotebook } from "../state/store.ts";
import { Boundary } from "./Boundary.tsx";
import { CellCode } from "./CellCode.tsx";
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
  const status = useShown(({ statuses }) => statuses.get(name));
  const result = useShown(({ runs }) => runs.get(name)?.result) as CellProps["result"];
  const side = useIsOnSpark() ? "spark" : "tab";
  const [showsCode, setShowsCode] = useState(false);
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
      data-side={side}
      {...(view?.takeFile && dropProps)}
    >
      <CellHead {...props} view={view} isOpen={isOpen} onShowCode={() => setShowsCode(true)} />
      {showsCode && <CellCode name={name} onClose={() => setShowsCode(false)} />}
      <CellNotices
        {...props}
        isCostly={type?.isCostly ?? false}
        showsFault={!isOpen || !view?.showsOwnFault}
      />
      {isOpen && (
        <div className="cell-body stack">
          <Boundary subject={cell} fallback={source}>
            {view ? <DeferredBody key={`${view.type} ${side}`} view={view} {...props} /> : source}
          </Boundary>
        </div>
      )}
      {isOver && <div className="replace-hint">Drop to replace the file</div>}
    </section>
  );
});
