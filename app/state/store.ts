import { create } from "zustand";
import { sameJson } from "../../src/base/collections.ts";
import { MAIN, type Cell } from "../../src/cells/cell-type.ts";
import { absentFile } from "../../src/cells/data.ts";
import { analyse, type CellAnalysis } from "../../src/notebook/analysis.ts";
import { emptyNotebook, type Notebook } from "../../src/notebook/document.ts";
import { parseLink } from "../../src/notebook/links.ts";
import { fitsUsing, likelyTrainingRows } from "../../src/notebook/pipeline-edits.ts";
import type { Schema } from "../../src/table/schema.ts";
import type { Grid } from "../../src/tuning/grid.ts";
import { statusesOf, type CellRun, type Status } from "./status.ts";

export interface AttachedFile {
  file: File;
  /** New for every drop, so that another file of the same name makes results stale. */
  id: string;
}

/** What the person wrote, and beside it what running has produced. Maps are by cell name, but `files`. */
export interface Sources {
  notebook: Notebook;
  /** The notebook as it was opened or last downloaded. */
  saved: Notebook | null;
  /** By the name that data cells know them by. */
  files: ReadonlyMap<string, AttachedFile>;
  runs: ReadonlyMap<string, CellRun>;
  /** Cells that were asked to run, and have not started. */
  queued: ReadonlySet<string>;
  /** Cells that the person opened or folded. The rest are as their type has them. */
  unfolded: ReadonlyMap<string, boolean>;
  /** Counts the notebooks that were opened, so that forms of one do not linger in the next. */
  opening: number;
}

export interface NotebookState extends Sources {
  analyses: ReadonlyMap<string, CellAnalysis>;
  statuses: ReadonlyMap<string, Status>;
}

let openings = 0;

export function freshSources(notebook: Notebook, files: Sources["files"]): Sources {
  return {
    notebook,
    saved: null,
    files,
    runs: new Map(),
    queued: new Set(),
    unfolded: new Map(),
    opening: ++openings,
  };
}

export const useNotebook = create<NotebookState>(() => ({
  ...freshSources(emptyNotebook(), new Map()),
  analyses: new Map(),
  statuses: new Map(),
}));

export function fileOf(files: Sources["files"], { type, file }: Cell): AttachedFile | undefined {
  if (type !== "data" || typeof file !== "string") return undefined;
  const attached = files.get(file);
  if (!attached) throw absentFile(file);
  return attached;
}

function analyseSources({ notebook, files, runs }: Sources): Map<string, CellAnalysis> {
  const schemas = new Map<string, Schema | undefined>();
  for (const { name, type } of notebook.cells) {
    const result = runs.get(name)?.result;
    if (type === "data" && result) schemas.set(result.signature, result.tables[MAIN]?.schema);
  }
  return analyse(notebook.cells, {
    fileIdentity: (cell) => fileOf(files, cell)?.id ?? "",
    schemaRead: (signature) => schemas.get(signature),
  });
}

/** Keeps the old object wherever the new one says the same, so that only cells which changed are redrawn. */
function reusing<T>(
  old: ReadonlyMap<string, T>,
  fresh: Map<string, T>,
  isSame: (left: T, right: T) => boolean,
): Map<string, T> {
  for (const [name, value] of fresh) {
    const previous = old.get(name);
    if (previous !== undefined && previous !== value && isSame(previous, value)) fresh.set(name, previous);
  }
  return fresh;
}

function isSameAnalysis(left: CellAnalysis, right: CellAnalysis): boolean {
  const known = ({ shapes }: CellAnalysis): boolean[] => Object.values(shapes).map(Boolean);
  const facts = (analysis: CellAnalysis): unknown => [analysis.signature, analysis.fault, known(analysis)];
  return left.cell === right.cell && sameJson(facts(left), facts(right));
}

/** The only way to change the store. What follows from the sources is worked out here, once. */
export function update(change: Partial<Sources>): void {
  useNotebook.setState((state) => {
    const sources = { ...state, ...change };
    const hasNewResult = [...sources.runs].some(([name, run]) => run.result !== state.runs.get(name)?.result);
    const isEdited = sources.notebook.cells !== state.notebook.cells || sources.files !== state.files;
    const analyses =
      isEdited || hasNewResult
        ? reusing(state.analyses, analyseSources(sources), isSameAnalysis)
        : state.analyses;
    const statuses = reusing(state.statuses, statusesOf(analyses, sources.runs, sources.queued), sameJson);
    return { ...sources, analyses, statuses };
  });
}

/** The columns of the table that a link such as `parts.train` names, if they are known. */
export function schemaAt({ analyses }: NotebookState, link: string): Schema | undefined {
  const { cell, part } = parseLink(link);
  const analysis = analyses.get(cell);
  return analysis?.type?.outputs[part] === "table"
    ? (analysis.shapes[part] as Schema | undefined)
    : undefined;
}

export function useSchemaAt(link: string): Schema | undefined {
  return useNotebook((state) => schemaAt(state, link));
}

/** The fit cell that a pipeline's chips belong to (the wanted one, or the first), its grid, and the rows that reach it. */
export function fitAndRows(
  { notebook, analyses }: NotebookState,
  pipeline: string,
  wanted?: string,
): { fit?: string; grid?: Grid; rows: string } {
  const fits = fitsUsing(notebook.cells, pipeline).filter(({ name }) => analyses.get(name)?.type);
  const fit = fits.find(({ name }) => name === wanted) ?? fits.at(0);
  return { fit: fit?.name, grid: fit?.search?.grid, rows: fit?.input ?? likelyTrainingRows(notebook.cells) };
}
