import { dirname, isAbsolute, resolve } from "node:path";
import type { Cell } from "../../src/cells/cell-type.ts";
import { requireNames, type Assignment } from "../running.ts";

export const hasScheme = (path: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(path);

/** With the paths that `--cluster` names. A cell's own relative path is taken from the notebook's folder, as its file is. */
export function withClusterPaths(cells: Cell[], given: Assignment[], notebookPath: string): Cell[] {
  const readers = cells.filter(({ type }) => type === "data").map(({ name }) => name);
  requireNames("--cluster", given, "data cell", readers);
  const whole = (path: string, base: string): string =>
    hasScheme(path) || isAbsolute(path) ? path : resolve(base, path);
  return cells.map((cell) => {
    const named = given.findLast((assignment) => assignment.cell === cell.name)?.path;
    if (named !== undefined) return { ...cell, cluster: whole(named, ".") };
    const hasOwn = cell.type === "data" && typeof cell.cluster === "string" && cell.cluster !== "";
    return hasOwn ? { ...cell, cluster: whole(String(cell.cluster), dirname(notebookPath)) } : cell;
  });
}
