// The engine's work for Spark. It is loaded when it is first needed.
import type { Pace } from "../src/base/pace.ts";
import { Problem } from "../src/base/problem.ts";
import type { Cell } from "../src/cells/cell-type.ts";
import { absentFile } from "../src/cells/data.ts";
import { tableOf, type Rows } from "../src/cluster/frames.ts";
import { zipOf } from "../src/formats/archive/folder.ts";
import type { Notebook } from "../src/notebook/document.ts";
import { fileNameOf } from "../src/notebook/links.ts";
import type { Workspace } from "../src/notebook/workspace.ts";
import { cellPySpark, exportPySpark, PYSPARK_TARGETS, type PySparkTarget } from "../src/pyspark/export.ts";
import { refusalOf, type Refusal } from "../src/pyspark/refusals.ts";
import { analyseIn, type Files } from "../src/pyspark/samples.ts";

export interface OpenNotebook {
  notebook: Notebook;
  /** By the names that cells know them by. */
  files: ReadonlyMap<string, { id: string; file?: File }>;
}

export interface CodeRequest extends OpenNotebook {
  target: PySparkTarget;
  stem: string;
}

export interface CodeDownload {
  blob: Blob;
  ending: string;
  /** What the download holds. */
  contents: string[];
  /** The person's own files, which the code looks for beside itself. */
  expected: string[];
  notes: string[];
}

function filesOf({ files }: OpenNotebook): Files {
  return {
    fileFor(cell) {
      const name = fileNameOf(cell);
      if (name === undefined) return undefined;
      const file = files.get(name)?.file;
      if (!file) throw absentFile(name);
      return file;
    },
    fileIdentity: (cell) => files.get(fileNameOf(cell) ?? "")?.id ?? "",
  };
}

export function refusalsIn(open: OpenNotebook, workspace: Workspace): Refusal[] {
  const analyses = analyseIn(workspace, open.notebook.cells, filesOf(open));
  return [...analyses.values()].flatMap((analysis) => refusalOf(analysis, analyses) ?? []);
}

/** The code alone, or a zip where files go with it. */
export async function codeDownload(
  request: CodeRequest,
  workspace: Workspace,
  pace: Pace,
): Promise<CodeDownload> {
  const { notebook, target, stem } = request;
  const expected = new Set<string>();
  function pathOf(cell: Cell): string | undefined {
    const name = fileNameOf(cell);
    if (name !== undefined) expected.add(name);
    return name;
  }
  const { text, companions, notes } = await exportPySpark(
    { ...filesOf(request), notebook, target, stem, pathOf },
    workspace,
    pace,
  );
  const ending = PYSPARK_TARGETS[target];
  const members = new Map([[`${stem}.${ending}`, new TextEncoder().encode(text)]]);
  for (const [path, content] of companions) members.set(path, new Uint8Array(await content.arrayBuffer()));
  const contents = [...new Set([...members.keys()].map((path) => path.split("/")[0]))];
  const packed = companions.size > 0 ? { blob: new Blob([zipOf(members)]), ending: "zip" } : undefined;
  return { blob: new Blob([text]), ending, ...packed, contents, expected: [...expected], notes };
}

export async function codeOfCell(
  open: OpenNotebook,
  name: string,
  workspace: Workspace,
  pace: Pace,
): Promise<string> {
  const refusal = refusalsIn(open, workspace).find(({ cell }) => cell === name);
  if (refusal) throw Problem.from(refusal.fault);
  return cellPySpark(open.notebook.cells, name, filesOf(open), workspace, pace);
}

export function keepPreviews(signature: string, previews: Record<string, Rows>, workspace: Workspace): void {
  const tables = Object.entries(previews).map(([part, rows]) => [part, tableOf(rows)]);
  workspace.keepTables(signature, Object.fromEntries(tables));
}
