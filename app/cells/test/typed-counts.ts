// A table of counts as a person types it, or pastes it from a spreadsheet.
import { readNumber } from "../../ui/TextInput.tsx";

/** A comma parts two numbers unless it stands between digits, and tabs, semicolons or spaces part the others. */
export function readNumbers(line: string): number[] {
  const trimmed = line.trim();
  const isCommaList = !/[\s;]/.test(trimmed);
  return trimmed
    .split(isCommaList ? "," : /,?[\s;]+/)
    .filter(Boolean)
    .map(readNumber);
}

export function readCounts(text: string): number[][] {
  return text
    .split("\n")
    .map(readNumbers)
    .filter((row) => row.length > 0);
}

export function countsText(counts: number[][]): string {
  return counts.map((row) => row.join("  ")).join("\n");
}
