import { basename, dirname, relative, resolve, sep } from "node:path";
import { Pace } from "../src/base/pace.ts";
import { arisenIn } from "../src/base/problem.ts";
import { fileStem, plural } from "../src/base/words.ts";
import type { ReadOptions } from "../src/formats/options.ts";
import { readTable } from "../src/formats/read-table.ts";
import { emptyNotebook, serializeNotebook } from "../src/notebook/document.ts";
import { starterCells, type Goal } from "../src/notebook/starter/starter.ts";
import { openFile, writeWhole } from "./files.ts";
import { requireNewPaths } from "./running.ts";
import { printable, ProgressBar } from "./terminal.ts";

interface Flags {
  predict?: string;
  task?: Goal["task"];
  out: string;
  set?: ReadOptions;
}

export async function writeNew(path: string, { predict, task, out, set }: Flags): Promise<void> {
  requireNewPaths([out], [path]);
  const [file, pace, bar] = [openFile(path), new Pace(), new ProgressBar()];
  const { table, notes } = await readTable(file, set ?? {}, pace, (share) =>
    bar.show("Reading", share),
  ).finally(() => bar.clear());
  for (const note of notes) console.error(printable(`note on ${path}: ${note}`));

  // From the notebook's folder, where `kindling run` looks for it.
  const place = relative(dirname(resolve(out)), resolve(path)).replaceAll(sep, "/");
  const data = { name: "data", type: "data", file: place, ...(set && { options: set }) };
  const cells = await starterCells([data], data.name, table, { column: predict, task }, pace).catch(
    (error: unknown) => {
      throw arisenIn(path, error);
    },
  );
  const notebook = { ...emptyNotebook(fileStem(basename(file.name))), cells: [data, ...cells] };
  await writeWhole(out, async (write) => write(serializeNotebook(notebook)));

  const lines = cells.flatMap(({ text }) => (typeof text === "string" ? text.split("\n") : []));
  console.log(lines.filter(Boolean).map(printable).join("\n"));
  console.log(
    "\n" +
      printable(
        `Wrote ${plural(notebook.cells.length, "cell")} to ${out}. Run them with: kindling run ${out}`,
      ),
  );
}
