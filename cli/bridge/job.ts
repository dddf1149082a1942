// A request of the page's, checked, and turned into what is to run.
import { Problem } from "../../src/base/problem.ts";
import { requireStructure } from "../../src/base/structure.ts";
import { quote, suggest } from "../../src/base/words.ts";
import type { Cell } from "../../src/cells/cell-type.ts";
import { absentFile } from "../../src/cells/data.ts";
import {
  clusterPathOf,
  planFields,
  runFields,
  withInputs,
  type Plan,
} from "../../src/cluster/bridge-protocol.ts";
import type { DataFile } from "../../src/formats/source.ts";
import { analyse, type CellAnalysis, type Surroundings } from "../../src/notebook/analysis.ts";
import { toNotebook } from "../../src/notebook/document.ts";
import { fileNameOf } from "../../src/notebook/links.ts";
import { inCell } from "../../src/pyspark/samples.ts";
import { wholePath } from "../spark/paths.ts";
import type { FileStore } from "./file-store.ts";

export interface Job {
  names: string[];
  again: boolean;
  tab: string;
  /** With the signatures that the tab has for its own results. */
  analyse(shapeFound: Surroundings["shapeFound"]): Map<string, CellAnalysis>;
  fileFor(cell: Cell): DataFile | undefined;
}

/** A relative path on the cluster is taken from the folder that the command was started in. */
export function withWholePath(cell: Cell): Cell {
  const path = clusterPathOf(cell);
  return path === undefined ? cell : { ...cell, cluster: wholePath(path, ".") };
}

export function planOf(body: unknown, store: FileStore): Plan {
  requireStructure(planFields, body, "The request");
  const paths = toNotebook(body.notebook).cells.flatMap((cell) => {
    const path = clusterPathOf(withWholePath(cell));
    return path === undefined ? [] : [{ cell: cell.name, path }];
  });
  return { paths, lacking: body.files.map(({ id }) => id).filter((id) => !store.has(id)) };
}

/** Throws unless every cell that is to run is sound. The others may be half made. */
export function jobOf(body: unknown, store: FileStore): Job {
  requireStructure(runFields, body, "The request");
  const { cells } = toNotebook(body.notebook);
  const { cells: names, again = false, tab = "" } = body;
  const ids = new Map(body.files.map(({ name, id }) => [name, id]));

  function idOf(name: string): string {
    const id = ids.get(name);
    if (id === undefined || !store.has(id)) throw absentFile(name);
    return id;
  }
  function fileIdentity(cell: Cell): string {
    const name = fileNameOf(cell);
    return name === undefined ? "" : idOf(name);
  }
  function fileFor(cell: Cell): DataFile | undefined {
    const name = fileNameOf(cell);
    return name === undefined ? undefined : store.open(idOf(name), name);
  }

  const analyses = analyse(cells, { fileIdentity, shapeFound: () => undefined });
  const unknown = names.find((name) => !analyses.has(name));
  if (unknown !== undefined)
    throw new Problem(`The notebook has no cell ${quote(unknown)}.`, suggest(unknown, [...analyses.keys()]));
  for (const { cell, fault } of withInputs(analyses, names)) {
    if (fault) throw inCell(cell.name, { fault });
  }
  return {
    names,
    again,
    tab,
    fileFor,
    analyse: (shapeFound) => analyse(cells, { fileIdentity, shapeFound }),
  };
}
