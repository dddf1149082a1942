import { useState, type ReactNode } from "react";
import { attempt, faultText } from "../../src/base/problem.ts";
import { showToast } from "../shell/shell-store.ts";
import { rename } from "../state/actions.ts";

interface Props {
  name: string;
  isEditing: boolean;
  onEditing: (isEditing: boolean) => void;
}

/** After the menu that asked for it has handed its focus back. */
function focusSoon(input: HTMLInputElement | null): void {
  requestAnimationFrame(() => {
    input?.focus();
    input?.select();
  });
}

export function CellName({ name, isEditing, onEditing }: Props): ReactNode {
  const [draft, setDraft] = useState(name);

  function finish(wanted: string): void {
    onEditing(false);
    setDraft(name);
    const { fault } = attempt(() => wanted !== name && rename(name, wanted));
    showToast(fault ? { text: faultText(fault), isError: true } : null);
  }

  if (!isEditing) {
    return (
      <button className="cell-name" title="Rename" onClick={() => onEditing(true)}>
        <span className="clip">{name}</span>
      </button>
    );
  }
  return (
    <input
      ref={focusSoon}
      className="cell-name"
      aria-label="Cell name"
      spellCheck={false}
      size={Math.max(8, draft.length + 1)}
      value={draft}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={() => finish(draft.trim())}
      onKeyDown={(event) => {
        if (event.key === "Enter") event.currentTarget.blur();
        if (event.key === "Escape") finish(name);
      }}
    />
  );
}
