import { z } from "zod";
import { Problem } from "../base/problem.ts";
import { currentVersion, upgrade, type Format } from "../base/versions.ts";
import { quote } from "../base/words.ts";
import type { Cell } from "../cells/cell-type.ts";
import { requireStructure } from "../base/structure.ts";

export const NOTEBOOK_FORMAT: Format = { name: "notebook", key: "kindling", migrations: [] };

export interface Notebook {
  kindling: number;
  title: string;
  cells: Cell[];
}

/** The door checks only what every cell has. A fault inside a cell fails that cell alone. */
const structure = z.looseObject({
  title: z.string().optional(),

  cells: z.array(z.looseObject({ name: z.string(), type: z.string() })),
});

export function emptyNotebook(title = "Untitled notebook"): Notebook {
  return { kindling: currentVersion(NOTEBOOK_FORMAT), title, cells: [] };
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

/** Migrates parsed JSON, and checks it at the door. */
export function toNotebook(stored: unknown): Notebook {
  const value = upgrade(NOTEBOOK_FORMAT, stored);
  requireStructure(structure, value, "The notebook");
  const names = value.cells.map(({ name }) => name);
  for (const [index, name] of names.entries()) requireCellName(name, names.slice(0, index));
  return { ...emptyNotebook(), ...value } as Notebook;
}

export function serializeNotebook(notebook: Notebook): string {
  return `${JSON.stringify(notebook, null, 2)}\n`;
}
