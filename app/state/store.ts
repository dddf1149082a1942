import { create } from "zustand";
import { sameJson } from "../../src/base/collections.ts";
import { attempt } from "../../src/base/problem.ts";
import { MAIN, type Cell, type CellType, type Kind, type Shapes } from "../../src/cells/cell-type.ts";
import type { ModelDetails } from "../../src/cells/model-file.ts";
import { findCellType } from "../../src/cells/registry.ts";
import { absentFile } from "../../src/cells/data.ts";
import { analyse, type CellAnalysis } from "../../src/notebook/analysis.ts";
import { emptyNotebook, type Notebook } from "../../src/notebook/document.ts";
import { fileNameOf, parseLink } from "../../src/notebook/links.ts";
import { fitsUsing, likelyTrainingRows } from "../../src/notebook/pipeline-edits.ts";
import type { CellResult } from "../../src/notebook/workspace.ts";
import { resolveStage } from "../../src/stages/registry.ts";
import type { Schema } from "../../src/table/schema.ts";
import type { Grid } from "../../src/tuning/grid.ts";
import { statusesOf, type CellRun, type Status } from "./status.ts";

export interface AttachedFile {
  /** The hash of its content, so that another file of the same name makes results stale. */
  id: string;
  size: number;
  /** Absent where the notebook came without it. */
  file?: File;
}

/** What the person wrote, and beside it what running has produced. Maps are by cell name, but `files`. */
export interface Sources {
  notebook: Notebook;
  /** By the name that data cells know them by. */
  files: ReadonlyMap<string, AttachedFile>;
  runs: ReadonlyMap<string, CellRun>;
  /** Cells that were asked to run, and have not started. */
  queued: ReadonlySet<string>;
  /** The signatures whose tables or models the engine holds. */
  live: ReadonlySet<string>;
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

export function freshSources(kept: Pick<Sources, "notebook" | "files" | "runs">): Omit<Sources, "live"> {
  return { ...kept, queued: new Set(), unfolded: new Map(), opening: ++openings };
}

export const useNotebook = create<NotebookState>(() => ({
  ...freshSources({ notebook: emptyNotebook(), files: new Map(), runs: new Map() }),
  live: new Set(),
  analyses: new Map(),
  statuses: new Map(),
}));

export function fileOf(files: Sources["files"], cell: Cell): AttachedFile | undefined {
  const name = fileNameOf(cell);
  if (name === undefined) return undefined;
  const attached = files.get(name);
  if (!attached) throw absentFile(name);
  return attached;
}

/** The columns of a file or of recommendations, and the stages and steps of a model, are known only from a result. */
function shapeIn({ tables, details }: CellResult, type: CellType | undefined): Shapes[Kind] | undefined {
  if (type?.reads === "rows" || type?.type === "recommend") return tables[MAIN]?.schema;
  if (type?.outputs[MAIN] !== "model") return undefined;
  const { stages, steps } = details as ModelDetails;
  return attempt(() => ({ stages: stages.map(resolveStage), steps })).value;
}

function analyseSources({ notebook, files, runs }: Sources): Map<string, CellAnalysis> {
  const shapes = new Map<string, Shapes[Kind] | undefined>();
  for (const { name, type } of notebook.cells) {
    const result = runs.get(name)?.result;
    if (result) shapes.set(result.signature, shapeIn(result, findCellType(type)));
  }
  return analyse(notebook.cells, {
    fileIdentity: (cell) => fileOf(files, cell)?.id ?? "",
    shapeFound: (signature) => shapes.get(signature),
  });
}

/** Keeps the old object wherever the new one says the same, so that only cells which changed are redrawn. */
export function reusing<T>(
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
    const statuses = reusing(state.statuses, statusesOf(analyses, sources), sameJson);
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
