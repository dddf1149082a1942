// Runs the cells whose results decide the code: the columns of a file, how labels are written, a search's candidates.
import { faultText, Problem, Stopped } from "../base/problem.ts";
import { cellAndStage } from "../base/words.ts";
import { MAIN, type Cell } from "../cells/cell-type.ts";
import { analyse, type CellAnalysis } from "../notebook/analysis.ts";
import { identityIn, type Host } from "../notebook/run-all.ts";
import { shapeOf, type Workspace } from "../notebook/workspace.ts";

export type Files = Pick<Host, "fileFor" | "fileIdentity">;

/** With the shapes of what the workspace has run. */
export function analyseIn(
  workspace: Workspace,
  cells: readonly Cell[],
  files: Files,
): Map<string, CellAnalysis> {
  return analyse(cells, {
    fileIdentity: (cell) => identityIn(files, cell),
    shapeFound(signature) {
      const goods = workspace.find({ signature, part: MAIN });
      return goods && shapeOf(goods);
    },
  });
}

export function inCell(name: string, problem: Pick<Problem, "fault">): Problem {
  return new Problem(`Cell ${cellAndStage(name, problem.fault)} has a fault.`, faultText(problem.fault));
}

/**
 * Runs the wanted cells that the workspace lacks and has the inputs of.
 * Gives their signatures, so that the caller can have them forgotten.
 */
export async function runSamples(
  workspace: Workspace,
  analyses: ReadonlyMap<string, CellAnalysis>,
  { fileFor, isWanted }: Files & { isWanted(analysis: CellAnalysis): boolean },
  signal: AbortSignal,
): Promise<string[]> {
  const made: string[] = [];
  for (const analysis of analyses.values()) {
    const { cell, type, signature, inputs, fault } = analysis;
    const [part] = Object.keys(type?.outputs ?? {});
    const hasInputs = Object.values(inputs).every((input) => workspace.find(input));
    if (fault || !isWanted(analysis) || workspace.find({ signature, part }) || !hasInputs) continue;
    const request = { cell, signature, inputs, file: fileFor(cell), wantsDetails: false };
    const outcome = await workspace.run(request, signal, () => {});
    if (outcome.status !== "done") {
      workspace.forget(made);
      throw outcome.status === "failed" ? inCell(cell.name, outcome) : new Stopped();
    }
    made.push(signature);
  }
  return made;
}
