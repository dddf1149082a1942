import { ChevronDown } from "lucide-react";
import type { ReactNode } from "react";
import { sameJson } from "../../src/base/collections.ts";

export type Option<T> = [value: T, label: string];

interface Props<T> {
  id?: string;
  label?: string;
  value: T;
  options: Option<T>[];
  onChange: (value: T) => void;
}

export function plainOptions(values: readonly string[]): Option<string>[] {
  return values.map((value) => [value, value]);
}

/** A value that is not among the options is still shown, since a notebook may hold anything. */
export function Select<T>({ id, label, value, options, onChange }: Props<T>): ReactNode {
  const index = options.findIndex(([each]) => sameJson(each, value));
  return (
    <span className="select">
      <select
        id={id}
        aria-label={label}
        value={index}
        onChange={(event) => onChange(options[Number(event.target.value)][0])}
      >
        {index < 0 && (
          <option value={-1} disabled>
            {value === "" || value === undefined ? "Choose…" : String(value)}
          </option>
        )}
        {options.map(([each, text], position) => (
          <option key={JSON.stringify([each])} value={position}>
            {text}
          </option>
        ))}
      </select>
      <ChevronDown />
    </span>
  );
}
