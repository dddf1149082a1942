import { useState, type InputHTMLAttributes, type ReactNode } from "react";

type Passed = Omit<InputHTMLAttributes<HTMLInputElement>, "value" | "onChange">;

interface Props extends Passed {
  value: string;
  onCommit: (text: string) => void;
  /** Text that fails this is marked while it is typed, and dropped on leaving. */
  isValid?: (text: string) => boolean;
}

/** Commits on Enter or on leaving, so that half-typed values start no runs. Escape takes the typing back. */
export function TextInput({ value, onCommit, isValid = () => true, ...passed }: Props): ReactNode {
  const [draft, setDraft] = useState<string | null>(null);

  function commit(): void {
    setDraft(null);
    if (draft !== null && draft !== value && isValid(draft)) onCommit(draft);
  }

  return (
    <input
      autoComplete="off"
      spellCheck={false}
      {...passed}
      value={draft ?? value}
      aria-invalid={draft !== null && !isValid(draft)}
      onChange={(event) => setDraft(event.target.value)}
      onBlur={commit}
      onKeyDown={(event) => {
        if (event.key === "Enter" && (draft === null || isValid(draft))) commit();
        if (event.key === "Escape") setDraft(null);
      }}
    />
  );
}

/** NaN unless the text is a number. A comma counts as a decimal mark, unless it might be a thousands mark. */
export function readNumber(text: string): number {
  const trimmed = text.trim();
  if (trimmed === "" || /^-?[1-9]\d{0,2},\d{3}$/.test(trimmed)) return Number.NaN;
  const number = Number(trimmed.replace(",", "."));
  return Number.isFinite(number) ? number : Number.NaN;
}

interface NumberProps extends Passed {
  value: number;
  onCommit: (value: number) => void;
  isWhole?: boolean;
}

export function NumberInput({ value, onCommit, isWhole, ...passed }: NumberProps): ReactNode {
  const isValid = (text: string): boolean =>
    (isWhole ? Number.isSafeInteger : Number.isFinite)(readNumber(text));
  return (
    <TextInput
      inputMode="decimal"
      {...passed}
      value={String(value)}
      isValid={isValid}
      onCommit={(text) => onCommit(readNumber(text))}
    />
  );
}
