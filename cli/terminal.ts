import { timeLeft } from "../src/base/time-left.ts";
import { formatDuration, shorten } from "../src/base/words.ts";

const BAR_WIDTH = 24;
const REDRAW_MS = 80;

/** Text from a file must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(
    /\p{Cc}/gu,
    (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, "0")}`,
  );
}

/** Lines of cells in columns. The columns listed in `right` are aligned to the right. */
export function alignColumns(rows: string[][], right: (column: number) => boolean = () => false): string[] {
  const safe = rows.map((cells) => cells.map(printable));
  const widths = safe[0].map((_, column) =>
    safe.reduce((widest, cells) => Math.max(widest, cells[column].length), 0),
  );
  const pad = (cell: string, column: number): string =>
    right(column) ? cell.padStart(widths[column]) : cell.padEnd(widths[column]);
  return safe.map((cells) => cells.map(pad).join("  ").trimEnd());
}

/** One line on standard error, redrawn in place. It draws nothing unless that is a terminal. */
export class ProgressBar {
  private started = performance.now();
  private drawnAt: number | null = null;

  constructor(private readonly stream: NodeJS.WriteStream = process.stderr) {}

  show(label: string, share: number, detail = ""): void {
    const now = performance.now();
    if (!this.stream.isTTY || (this.drawnAt !== null && now - this.drawnAt < REDRAW_MS)) return;
    this.drawnAt = now;
    const filled = Math.round(Math.min(1, share) * BAR_WIDTH);
    const left = timeLeft(now - this.started, share);
    const bar = `${"█".repeat(filled)}${"░".repeat(BAR_WIDTH - filled)}`;
    const line = `${printable(label)} ${bar} ${Math.floor(share * 100)}%${left === null ? "" : `, ${formatDuration(left)} left`}${detail}`;
    this.stream.write(`\r${shorten(line, (this.stream.columns || 80) - 1)}\x1b[K`);
  }

  /** Wipes the line, and starts the clock for whatever comes next. */
  clear(): void {
    if (this.drawnAt !== null) this.stream.write("\r\x1b[K");
    this.drawnAt = null;
    this.started = performance.now();
  }
}
