import { basename } from "node:path";
import { fileURLToPath } from "node:url";
import { sha256 } from "../src/base/bytes.ts";
import { arisenIn, Problem } from "../src/base/problem.ts";
import { formatBytes, freeFileName, joinWords, quote } from "../src/base/words.ts";
import type { Cell } from "../src/cells/cell-type.ts";
import { packFolder } from "../src/formats/archive/folder.ts";
import { loadFile } from "../src/formats/source.ts";
import { fileNameOf } from "../src/notebook/links.ts";
import type { Host } from "../src/notebook/run-all.ts";
import { writeSharedPage } from "../src/notebook/shared-page.ts";
import type { FileReference } from "../src/notebook/snapshot.ts";
import type { PySparkTarget } from "../src/pyspark/export.ts";
import { WrongCall } from "./exit.ts";
import { openFile, writeWhole } from "./files.ts";
import { openNotebook, runCells } from "./running.ts";
import type { CodeFlags } from "./spark/export.ts";
import { printable } from "./terminal.ts";

interface Flags extends CodeFlags {
  to: "html" | PySparkTarget;
  withoutData?: boolean;
  largeModels?: boolean;
}

interface Gathered {
  cells: Cell[];
  files: FileReference[];
  contents: Map<string, File>;
}

/** Each file goes by its own name in the page, without the folders that it was in. */
async function gatherFiles(cells: Cell[], fileFor: Host["fileFor"]): Promise<Gathered> {
  const gathered: Gathered = { cells: [], files: [], contents: new Map() };
  for (const cell of cells) {
    const file = fileFor(cell);
    if (!file) {
      gathered.cells.push(cell);
      continue;
    }
    const whole = file.members ? await packFolder(file.name, file.members) : file;
    const { buffer: content } = await loadFile(whole).catch((error: unknown) => {
      throw arisenIn(file.name, error);
    });
    const id = await sha256(content);
    const name =
      gathered.files.find((other) => other.id === id)?.name ??
      freeFileName(basename(file.name), [...gathered.contents.keys()]);
    if (!gathered.contents.has(name)) gathered.files.push({ name, id, size: content.byteLength });
    gathered.contents.set(name, new File([content], name));
    gathered.cells.push({ ...cell, file: name });
  }
  return gathered;
}

async function exportPage(path: string, flags: Flags): Promise<void> {
  const { out, data = [], withoutData = false, largeModels = false } = flags;
  const appPath = fileURLToPath(new URL(/* @vite-ignore */ "../app/packed-app.txt", import.meta.url));
  const app = new TextDecoder().decode(
    await loadFile(openFile(appPath, "Run `npm run build` in Kindling's folder.")),
  );
  const { notebook, fileFor } = await openNotebook(path, data, [out]);
  const { cells, files, contents } = await gatherFiles(notebook.cells, fileFor);
  const { endings } = await runCells(cells, {
    fileFor: (cell) => contents.get(fileNameOf(cell) ?? ""),
    fileIdentity: (cell) => files.find(({ name }) => name === fileNameOf(cell))?.id ?? "",
    wantsDetails: true,
  });

  const runs = [...endings].flatMap(([cell, ending]) =>
    ending.status === "done" ? [{ cell, result: ending.result }] : [],
  );
  if (runs.length < cells.length)
    throw new Problem(`${out} was not written, as a cell failed.`, "Mend the notebook first.");
  const snapshot = { notebook: { ...notebook, cells }, files, runs };
  const choices = { includesData: !withoutData, keepsLargeModels: largeModels };
  const { html, leftOut } = await writeSharedPage({ snapshot, contents, app, ...choices });
  await writeWhole(out, async (write) => write(new Uint8Array(await html.arrayBuffer())));
  if (leftOut.cells.length > 0) {
    const models = `What ${joinWords(leftOut.cells.map(quote))} learned (${formatBytes(leftOut.bytes)})`;
    console.error(printable(`note: ${models} was left out for its size. Add --large-models to keep it.`));
  }
  console.log(
    printable(`Wrote ${out} (${formatBytes(html.size)}, ${withoutData ? "without" : "with"} its data).`),
  );
}

export async function exportNotebook(path: string, flags: Flags): Promise<void> {
  const { to, withoutData, largeModels, cluster } = flags;
  if (to === "html" && cluster) throw new WrongCall("--cluster goes only with --to pyspark or ipynb.");
  if (to === "html") return exportPage(path, flags);
  if (withoutData ?? largeModels)
    throw new WrongCall(`${withoutData ? "--without-data" : "--large-models"} goes only with --to html.`);
  const { exportCode } = await import("./spark/export.ts");
  return exportCode(path, to, flags);
}
