import { z } from "zod";
import { isRecord } from "../base/collections.ts";
import { amend, Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import type { Cell } from "../cells/cell-type.ts";
import { requireStructure } from "./structure.ts";

export const FORMAT_VERSION = 1;

export interface Notebook {
  kindling: typeof FORMAT_VERSION;
  title: string;
  /** Plain text under the title, such as the credit for the data. */
  description?: string;
  cells: Cell[];
}

/** The door checks only what every cell has. A fault inside a cell fails that cell alone. */
const structure = z.looseObject({
  kindling: z.literal(FORMAT_VERSION),
  title: z.string().optional(),
  description: z.string().optional(),
  cells: z.array(z.looseObject({ name: z.string(), type: z.string() })),
});

export function emptyNotebook(title = "Untitled notebook"): Notebook {
  return { kindling: FORMAT_VERSION, title, cells: [] };
}

/** Throws unless `name` may stand beside the `others`. */
export function requireCellName(name: string, others: readonly string[]): void {
  if (name.trim() === "") throw new Problem("A cell has no name.", "Give it one.");
  if (name.includes(".")) {
    throw new Problem(
      `The cell name ${quote(name)} holds a dot.`,
      "Leave it out: a dot picks a part, as in parts.train.",
    );
  }
  if (others.includes(name))
    throw new Problem(`Two cells cannot both be called ${quote(name)}.`, "Choose another name.");
}

/** JSON as editors save it: UTF-8, or UTF-16 with its mark. */
function decodeJson(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return new TextDecoder("utf-16le").decode(bytes);
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Problem("The file is not UTF-8 text.", "If it is a notebook, save it again as UTF-8.");
  }
}

export function parseJson(text: string): unknown {
  if (text.trim() === "") throw new Problem("It is empty.", "Check that it was saved or downloaded whole.");
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = /position (\d+)/.exec(String(error))?.[1];
    const line =
      position === undefined ? "" : ` on line ${text.slice(0, Number(position)).split("\n").length}`;
    const cause = (error as Error).message
      .replace(/( in JSON)? at position.*| is not valid JSON/s, "")
      .replace(/\s+/g, " ");
    throw new Problem(
      `This is not valid JSON${line}: ${cause}.`,
      "Look for a missing or extra comma, quote or bracket.",
    );
  }
}

function toNotebook(value: unknown): Notebook {
  if (!isRecord(value) || !("kindling" in value)) {
    throw new Problem(
      "This is not a Kindling notebook.",
      'A notebook begins with {"kindling": 1, and lists its "cells".',
    );
  }
  if (typeof value.kindling === "number" && value.kindling > FORMAT_VERSION) {
    throw new Problem(
      `This notebook is from a newer Kindling: it has format ${value.kindling}, and this one reads up to ${FORMAT_VERSION}.`,
      "Update Kindling to open it.",
    );
  }
  requireStructure(structure, value, "The notebook");
  const names = value.cells.map(({ name }) => name);
  for (const [index, name] of names.entries()) requireCellName(name, names.slice(0, index));
  return { ...emptyNotebook(), ...value } as Notebook;
}

export function parseNotebook(bytes: Uint8Array, fileName: string): Notebook {
  try {
    return toNotebook(parseJson(decodeJson(bytes)));
  } catch (error) {
    throw amend(error, ({ message }) => ({ message: `${fileName}: ${message}` }));
  }
}

export function serializeNotebook(notebook: Notebook): string {
  return `${JSON.stringify(notebook, null, 2)}\n`;
}
