// What can be found out about a run on Spark before Spark is started.
import { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import { MAIN, type Cell } from "../cells/cell-type.ts";
import type { DataCell } from "../cells/data.ts";
import type { Model } from "../cells/model-file.ts";
import type { CellAnalysis } from "../notebook/analysis.ts";
import type { Workspace } from "../notebook/workspace.ts";
import { modelFolder } from "../pyspark/cells/model.ts";
import { Program } from "../pyspark/program.ts";
import { clusterReading } from "../pyspark/reading.ts";
import { requireRunnable, type Refusal } from "../pyspark/refusals.ts";
import { analyseIn, inCell, runSamples, type Files } from "../pyspark/samples.ts";
import { columnNamesIn } from "../pyspark/write-cells.ts";
import type { Table } from "../table/table.ts";

/** Throws where Spark cannot read a data cell's path as its sample is read, or cannot be given a model. */
async function checkFile(
  { cell, signature }: CellAnalysis,
  files: Files,
  samples: Workspace,
  pace: Pace,
): Promise<void> {
  const own = samples.find({ signature, part: MAIN }) as Table | Model | undefined;
  const file = own && files.fileFor(cell);
  if (!own || !file) return;
  const { cluster, options = {} } = cell as Cell & DataCell;
  try {
    if ("stages" in own) await modelFolder(new Program(), own);
    else if (cluster) await clusterReading(cluster, { file, options, table: own }, pace);
  } catch (error) {
    throw error instanceof Problem ? inCell(cell.name, error) : error;
  }
}

/** Reads the files into `samples`. Throws if Spark cannot run a cell that others need. */
export async function preflight(
  cells: readonly Cell[],
  files: Files,
  samples: Workspace,
  signal: AbortSignal,
): Promise<{ columnNames: string[]; leftOut: Refusal[] }> {
  const isWanted = ({ type }: CellAnalysis): boolean => type?.reads !== undefined;
  await runSamples(samples, analyseIn(samples, cells, files), { ...files, isWanted }, signal);
  const analyses = analyseIn(samples, cells, files);
  const leftOut = requireRunnable(analyses);
  for (const analysis of analyses.values()) await checkFile(analysis, files, samples, new Pace(signal));
  return { columnNames: columnNamesIn(analyses), leftOut };
}
