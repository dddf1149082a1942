// `kindling export --to pyspark` and `--to ipynb`.
import { existsSync, mkdirSync, rmSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileStem, quote } from "../../src/base/words.ts";
import type { Cell } from "../../src/cells/cell-type.ts";
import { Workspace } from "../../src/notebook/workspace.ts";
import { exportPySpark, type PySparkTarget } from "../../src/pyspark/export.ts";
import { WrongCall } from "../exit.ts";
import { writeWhole } from "../files.ts";
import { newPool, openNotebook, requireNewPaths, type Assignment } from "../running.ts";
import { printable } from "../terminal.ts";
import { withClusterPaths } from "./paths.ts";

export interface CodeFlags {
  out: string;
  data?: Assignment[];
  cluster?: Assignment[];
}

/** Parts of an older model would be read with the new one's. */
function clearModelFolder(path: string): void {
  if (!existsSync(path)) return;
  if (!existsSync(join(path, "metadata")))
    throw new WrongCall(`${quote(path)} is in the way of a model. Choose another --out.`);
  rmSync(path, { recursive: true });
}

export async function exportCode(
  path: string,
  target: PySparkTarget,
  { out, data = [], cluster = [] }: CodeFlags,
): Promise<void> {
  const { notebook, fileFor, diskPathOf } = await openNotebook(path, data, [out]);
  const folder = dirname(out);
  function pathOf(cell: Cell): string | undefined {
    const own = diskPathOf(cell);
    return own && relative(folder, own).split(sep).join("/");
  }
  const cells = withClusterPaths(notebook.cells, cluster, path);
  const request = {
    notebook: { ...notebook, cells },
    target,
    stem: fileStem(basename(out)),
    fileFor,
    pathOf,
    runsSearches: true,
  };
  const pool = newPool();
  const { text, companions, notes } = await exportPySpark(request, new Workspace(pool)).finally(() =>
    pool.close(),
  );

  const tops = new Set([...companions.keys()].map((name) => name.split("/")[0]));
  const inputs = cells.flatMap((cell) => diskPathOf(cell) ?? []);
  requireNewPaths(
    [...tops].map((top) => join(folder, top)),
    [path, ...inputs],
  );
  for (const note of notes) console.error(printable(`note: ${note}`));
  for (const top of [...tops].filter((name) => !companions.has(name))) clearModelFolder(join(folder, top));
  await writeWhole(out, async (write) => write(text));
  for (const [name, content] of companions) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    await writeWhole(join(folder, name), async (write) => write(new Uint8Array(await content.arrayBuffer())));
  }
  console.log(printable(`Wrote ${[out, ...[...tops].map((top) => join(folder, top))].join(", ")}.`));
}
