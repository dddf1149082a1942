import { dirname, extname, isAbsolute, join } from "node:path";
import { amend, faultText } from "../src/base/problem.ts";
import { quote, suggest } from "../src/base/words.ts";
import type { Cell } from "../src/cells/cell-type.ts";
import { findCellType } from "../src/cells/registry.ts";
import type { DataFile } from "../src/formats/read-table.ts";
import { parseNotebook, type Notebook } from "../src/notebook/document.ts";
import { outputsOfKind, parseLink } from "../src/notebook/links.ts";
import { runAll, type Ending } from "../src/notebook/run-all.ts";
import { Workspace } from "../src/notebook/workspace.ts";
import { threadPool } from "../workers/node/thread-pool.ts";
import { EXIT, WrongCall } from "./exit.ts";
import { openFile, writeWhole } from "./files.ts";
import { summaryLines } from "./summary.ts";
import { printable, ProgressBar } from "./terminal.ts";

const DELIMITERS = new Map([
  [".csv", ","],
  [".tsv", "\t"],
]);

export interface Assignment {
  cell: string;
  path: string;
}

interface Flags {
  data?: Assignment[];
  out?: Assignment[];
  verbatim?: boolean;
  json?: boolean;
  workers: number;
}

function requireNames(flag: string, assignments: Assignment[], what: string, known: string[]): void {
  const unknown = assignments.find(({ cell }) => !known.includes(cell));
  if (!unknown) return;
  const advice = known.length > 0 ? suggest(unknown.cell, known) : "It has none.";
  throw new WrongCall(
    `${flag} names ${quote(unknown.cell)}, which is not a ${what} of the notebook. ${advice}`,
  );
}

function delimiterFor(path: string): string {
  const delimiter = DELIMITERS.get(extname(path).toLowerCase());
  if (delimiter === undefined)
    throw new WrongCall(`--out cannot write ${quote(path)}. End its name in .csv or .tsv.`);
  return delimiter;
}

async function openNotebook(path: string): Promise<Notebook> {
  const bytes = await openFile(path)
    .arrayBuffer()
    .catch((error: unknown) => {
      throw amend(error, ({ message }) => ({ message: `${path}: ${message}` }));
    });
  return parseNotebook(new Uint8Array(bytes), path);
}

function fileFor({ name, type, file }: Cell, notebookPath: string, data: Assignment[]): DataFile | undefined {
  if (type !== "data" || typeof file !== "string") return undefined;
  const given = data.findLast(({ cell }) => cell === name);
  if (given) return openFile(given.path);
  const beside = isAbsolute(file) ? file : join(dirname(notebookPath), file);
  return openFile(beside, `Put it there, or name it with --data ${name}=FILE.`);
}

function warn(name: string, ending: Ending): void {
  if (ending.status === "failed") {
    const stage = ending.fault.stage === undefined ? "" : `, stage ${quote(ending.fault.stage)}`;
    console.error(printable(`error in cell ${quote(name)}${stage}: ${faultText(ending.fault)}`));
  }
  if (ending.status !== "done") return;
  for (const note of ending.result.notes) console.error(printable(`note on cell ${quote(name)}: ${note}`));
}

function jsonOf(ending: Ending | undefined): Record<string, unknown> {
  if (ending?.status === "done")
    return { ...ending.result.summary, ms: Math.round(ending.result.ms * 10) / 10 };
  if (ending?.status === "failed") return { error: faultText(ending.fault) };
  return { skipped: true };
}

export async function run(
  path: string,
  { data = [], out = [], verbatim = false, json, workers }: Flags,
): Promise<void> {
  const { cells } = await openNotebook(path);
  const dataCells = cells.filter(({ type }) => type === "data").map(({ name }) => name);
  requireNames("--data", data, "data cell", dataCells);
  requireNames("--out", out, "table", outputsOfKind(cells, "table"));
  const targets = out.map((target) => ({ ...target, delimiter: delimiterFor(target.path) }));

  const pool = threadPool(workers, new URL(/* @vite-ignore */ "./trainer-thread.js", import.meta.url));
  if (cells.some(({ type }) => findCellType(type)?.isCostly)) pool.startAhead();
  const workspace = new Workspace(pool);
  const bar = new ProgressBar();
  const nameWidth = Math.max(0, ...cells.map(({ name }) => name.length));
  const endings = await runAll(cells, workspace, {
    fileFor: (cell) => fileFor(cell, path, data),
    onProgress: (name, { share }) => bar.show(name, share),
    onEnd({ name }, ending) {
      bar.clear();
      if (!json) console.log(summaryLines(name, nameWidth, ending).join("\n"));
      warn(name, ending);
    },
  }).finally(() => pool.close());

  if (json)
    console.log(
      JSON.stringify({
        cells: Object.fromEntries(cells.map(({ name }) => [name, jsonOf(endings.get(name))])),
      }),
    );
  if ([...endings.values()].some(({ status }) => status !== "done")) process.exitCode = EXIT.failure;

  for (const target of targets) {
    const { cell, part } = parseLink(target.cell);
    const ending = endings.get(cell);
    if (ending?.status !== "done") {
      console.error(printable(`${target.path} was not written, as cell ${quote(cell)} has no result.`));
      continue;
    }
    const port = { signature: ending.result.signature, part };
    const notes = await writeWhole(target.path, (write) =>
      workspace.writeCsv(port, { delimiter: target.delimiter, verbatim }, write),
    );
    for (const note of notes)
      console.error(printable(`note on ${target.path}: ${note} Add --verbatim to leave them be.`));
  }
}
