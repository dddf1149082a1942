// Names and words for cells that Kindling writes.
import { freeName, joinWords } from "../../base/words.ts";
import type { Cell } from "../../cells/cell-type.ts";
import type { Offer } from "../../cells/text.ts";

/** Hands out names that are not taken. */
export class Names {
  private readonly taken: Set<string>;

  constructor(taken: Iterable<string>) {
    this.taken = new Set(taken);
  }

  claim(wanted: string): string {
    const name = freeName(wanted, this.taken);
    this.taken.add(name);
    return name;
  }
}

/** A person's own text as Markdown code, in which nothing has a meaning. */
export function code(text: string): string {
  const longestRun = Math.max(0, ...(text.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = "`".repeat(longestRun + 1);
  const space = longestRun > 0 ? " " : "";
  return `${fence}${space}${text.replace(/\s+/g, " ") || " "}${space}${fence}`;
}

export function codes(names: readonly string[]): string {
  return joinWords(names.map(code));
}

export class Draft {
  readonly cells: Cell[] = [];
  private readonly names: Names;

  constructor(existing: readonly Cell[]) {
    this.names = new Names(existing.map(({ name }) => name));
  }

  /** Gives the name that the cell got. */
  add(wanted: string, type: string, fields: Record<string, unknown>): string {
    const name = this.names.claim(wanted);
    this.cells.push({ name, type, ...fields });
    return name;
  }

  say(wanted: string, paragraphs: (string | false | undefined)[], offers: Offer[] = []): void {
    this.add(wanted, "text", {
      text: paragraphs.filter(Boolean).join("\n\n"),
      ...(offers.length > 0 && { offers }),
    });
  }
}
