// A notebook as a PySpark script or a Jupyter notebook, with the files that must go with it.
import { Pace } from "../base/pace.ts";
import { quote } from "../base/words.ts";
import type { Cell } from "../cells/cell-type.ts";
import type { CellAnalysis } from "../notebook/analysis.ts";
import type { Notebook } from "../notebook/document.ts";
import { linksOf } from "../notebook/links.ts";
import type { Workspace } from "../notebook/workspace.ts";
import { followsScores } from "./candidates.ts";
import { ipynbOf, scriptOf, type Defaults } from "./documents.ts";
import { refusalOf, refusalText, requireRunnable } from "./refusals.ts";
import { analyseIn, runSamples, type Files } from "./samples.ts";
import { writeCells, type Draft } from "./write-cells.ts";

export const PYSPARK_TARGETS = { pyspark: "py", ipynb: "ipynb" } as const;
export type PySparkTarget = keyof typeof PYSPARK_TARGETS;

export interface PySparkRequest extends Files {
  notebook: Notebook;
  target: PySparkTarget;
  /** The name of the file that is written, without its ending. The files that go with it begin with that. */
  stem: string;
  /** Where a cell's own file lies, seen from the script. Undefined where a copy must go with the script. */
  pathOf(cell: Cell): string | undefined;
  /** Whether a search whose candidates follow from its scores is run first, if the workspace has no result of it. */
  runsSearches?: boolean;
}

export interface PySparkExport {
  text: string;
  /** By their paths from the script's folder. */
  companions: Map<string, Blob>;
  notes: string[];
}

const SAMPLED_TYPES = ["data", "table", "split", "pipeline", "model"];

async function draftOf(
  cells: readonly Cell[],
  request: Files & Pick<PySparkRequest, "runsSearches">,
  workspace: Workspace,
  pace: Pace,
): Promise<Draft> {
  const made: string[] = [];
  async function run(isWanted: (analysis: CellAnalysis) => boolean): Promise<void> {
    const analyses = analyseIn(workspace, cells, request);
    made.push(...(await runSamples(workspace, analyses, { ...request, isWanted }, pace.signal)));
  }
  try {
    await run(({ cell }) => SAMPLED_TYPES.includes(cell.type));
    const leftOut = requireRunnable(analyseIn(workspace, cells, request));
    if (request.runsSearches) await run(({ cell }) => followsScores(cell));
    const analyses = analyseIn(workspace, cells, request);
    const draft = await writeCells({ ...request, analyses, workspace, leftOut, pace });
    return { ...draft, notes: [...leftOut.map(refusalText), ...draft.notes] };
  } finally {
    workspace.forget(made);
  }
}

export async function exportPySpark(
  request: PySparkRequest,
  workspace: Workspace,
  pace = new Pace(),
): Promise<PySparkExport> {
  const { notebook, target, stem } = request;
  const draft = await draftOf(notebook.cells, request, workspace, pace);
  const companions = new Map<string, Blob>();
  const defaults: Defaults = new Map();
  for (const { cell, name, wanted } of draft.paths) {
    if (wanted.kind === "cluster") {
      defaults.set(name, { path: wanted.path, isBeside: false });
    } else if (wanted.kind === "companion") {
      const path = `${stem}.${name}.${wanted.ending}`;
      const made = await wanted.make();
      if (made instanceof Blob) companions.set(path, made);
      else for (const [member, bytes] of made) companions.set(`${path}/${member}`, new Blob([bytes.slice()]));
      draft.notes.push(
        `Cell ${quote(cell.name)} reads ${quote(path)}, which goes with the code. ${wanted.why}`,
      );
      defaults.set(name, { path, isBeside: true });
    } else {
      const [own, file] = [request.pathOf(cell), request.fileFor(cell)];
      const path = own ?? `${stem}.${name}${/\.\w+$/.exec(file?.name ?? "")?.[0] ?? ""}`;
      if (own === undefined && file)
        companions.set(path, new Blob([await file.slice(0, file.size).arrayBuffer()]));
      defaults.set(name, { path, isBeside: true });
    }
  }
  const text = (target === "ipynb" ? ipynbOf : scriptOf)(notebook.title, draft, defaults);
  return { text, companions, notes: draft.notes };
}

/** The named cell, and all that it reads, however indirectly. A pipeline needs its first fit's rows too. */
function cellsBehind(cells: readonly Cell[], name: string): Cell[] {
  const reads = (cell: Cell): string[] => linksOf(cell).map(([, link]) => link.cell);
  const isPipeline = cells.find((cell) => cell.name === name)?.type === "pipeline";
  const fit = isPipeline ? cells.find((cell) => reads(cell).includes(name)) : undefined;
  const names = new Set([name, ...(fit ? [fit.name] : [])]);
  for (const current of names) {
    for (const input of cells.filter((cell) => cell.name === current).flatMap(reads)) names.add(input);
  }
  return cells.filter((cell) => names.has(cell.name));
}

/** One cell's part of the script. Throws a problem where Spark cannot run it, or a cell before it. */
export async function cellPySpark(
  cells: readonly Cell[],
  name: string,
  files: Files,
  workspace: Workspace,
  pace = new Pace(),
): Promise<string> {
  const needed = cellsBehind(cells, name);
  const analyses = analyseIn(workspace, needed, files);
  // What is wrong with a pipeline's fit is no reason to withhold its stages.
  const isSound = (analysis: CellAnalysis): boolean => !analysis.fault && !refusalOf(analysis, analyses);
  const shown = needed.filter((cell) => {
    const isReader = linksOf(cell).some(([, link]) => link.cell === name);
    return !isReader || isSound(analyses.get(cell.name) as CellAnalysis);
  });
  const { sections } = await draftOf(shown, files, workspace, pace);
  return sections.find(({ cell }) => cell.name === name)?.statements.join("\n") ?? "";
}
