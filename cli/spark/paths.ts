import { dirname, isAbsolute, resolve } from "node:path";
import type { Cell } from "../../src/cells/cell-type.ts";
import { clusterPathOf } from "../../src/cluster/bridge-protocol.ts";
import { requireNames, type Assignment } from "../running.ts";

export const hasScheme = (path: string): boolean => /^[a-z][a-z\d+.-]+:/i.test(path);

export function wholePath(path: string, base: string): string {
  return hasScheme(path) || isAbsolute(path) ? path : resolve(base, path);
}

/** With the paths that `--cluster` names. A cell's own relative path is taken from the notebook's folder, as its file is. */
export function withClusterPaths(cells: Cell[], given: Assignment[], notebookPath: string): Cell[] {
  const readers = cells.filter(({ type }) => type === "data").map(({ name }) => name);
  requireNames("--cluster", given, "data cell", readers);
  return cells.map((cell) => {
    const named = given.findLast((assignment) => assignment.cell === cell.name)?.path;
    if (named !== undefined) return { ...cell, cluster: wholePath(named, ".") };
    const own = clusterPathOf(cell);
    return own === undefined ? cell : { ...cell, cluster: wholePath(own, dirname(notebookPath)) };
  });
}
