import type { ReactNode } from "react";
import type { Option } from "./Select.tsx";

interface Props {
  label: string;
  value: string;
  options: Option<string>[];
  onChange: (value: string) => void;
}

export function Segments({ label, value, options, onChange }: Props): ReactNode {
  return (
    <div className="segments" role="group" aria-label={label}>
      {options.map(([each, text]) => (
        <button key={each} aria-pressed={each === value} onClick={() => onChange(each)}>
          {text}
        </button>
      ))}
    </div>
  );
}
