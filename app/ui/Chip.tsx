import type { ReactNode } from "react";

export function Chip({ children, isSwept }: { children: string; isSwept?: boolean }): ReactNode {
  return (
    <span className={isSwept ? "chip swept" : "chip"}>
      <span className="clip">{children || "…"}</span>
    </span>
  );
}

/** The first few names, and how many more there are. */
export function ChipList({ names, most }: { names: readonly string[]; most: number }): ReactNode {
  const shown = names.length > most ? names.slice(0, most - 1) : names;
  return (
    <>
      {[...new Set(shown)].map((name) => (
        <Chip key={name}>{name}</Chip>
      ))}
      {shown.length < names.length && <Chip>{`${names.length - shown.length} more`}</Chip>}
    </>
  );
}
