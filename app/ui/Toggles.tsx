import type { ReactNode } from "react";

interface Props {
  choices: string[];
  chosen: string[];
  /** What stands there while there is nothing to choose. */
  empty: string;
  onChange: (chosen: string[]) => void;
}

/** A few names, of which any may be on. One that is on but no longer offered is shown too, so that it can be turned off. */
export function Toggles({ choices, chosen, empty, onChange }: Props): ReactNode {
  const all = [...new Set([...choices, ...chosen])];
  return (
    <span className="chips">
      {all.length === 0 && <span className="soft">&nbsp;{empty}</span>}
      {all.map((name) => (
        <button
          key={name}
          className="chip choice"
          aria-pressed={chosen.includes(name)}
          onClick={() =>
            onChange(chosen.includes(name) ? chosen.filter((other) => other !== name) : [...chosen, name])
          }
        >
          <span className="clip">{name}</span>
        </button>
      ))}
    </span>
  );
}
