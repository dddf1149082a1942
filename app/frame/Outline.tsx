import { CircleHelp } from "lucide-react";
import { memo, useEffect, useState, type ReactNode } from "react";
import { findView } from "../cells/registry.ts";
import { cellElementId, reveal } from "../state/actions.ts";
import { useNotebook } from "../state/store.ts";
import { AddCellMenu } from "./AddCell.tsx";
import { MARK_WORDS, useMark } from "./use-mark.ts";

/** A cell is the one in view once its top has passed this far down the window. */
const READING_LINE = 140;

function useCellInView(names: string[]): [string | undefined, (name: string) => void] {
  const [inView, setInView] = useState<string>();
  useEffect(() => {
    const isPassed = (name: string): boolean =>
      (document.getElementById(cellElementId(name))?.getBoundingClientRect().top ?? Infinity) < READING_LINE;
    const listening = new AbortController();
    const { signal } = listening;
    addEventListener("scroll", () => setInView(names.findLast(isPassed)), { signal, passive: true });
    addEventListener(
      "focusin",
      ({ target }) => {
        const name = (target as Element).closest?.("[data-name]")?.getAttribute("data-name");
        if (name) setInView(name);
      },
      { signal },
    );
    return () => listening.abort();
  }, [names]);
  return [names.find((name) => name === inView) ?? names.at(0), setInView];
}

const OutlineRow = memo(function OutlineRow({
  name,
  isHere,
  onGo,
}: {
  name: string;
  isHere: boolean;
  onGo: (name: string) => void;
}): ReactNode {
  const Icon = findView(useNotebook(({ analyses }) => analyses.get(name)?.cell.type))?.icon ?? CircleHelp;
  const mark = useMark(name);
  function go(): void {
    onGo(name);
    reveal(name);
  }
  return (
    <button className="outline-row" aria-current={isHere} onClick={go}>
      <Icon />
      <span className="grow clip">{name}</span>
      <span className={`dot ${mark}`} role="img" aria-label={MARK_WORDS[mark]} title={MARK_WORDS[mark]} />
    </button>
  );
});

export function Outline({ names }: { names: string[] }): ReactNode {
  const [inView, setInView] = useCellInView(names);
  return (
    <nav className="outline" aria-label="Outline">
      {names.map((name) => (
        <OutlineRow key={name} name={name} isHere={name === inView} onGo={setInView} />
      ))}
      <AddCellMenu />
    </nav>
  );
}
