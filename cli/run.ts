import { faultText } from "../src/base/problem.ts";
import { quote } from "../src/base/words.ts";
import { outputsOfKind, parseLink } from "../src/notebook/links.ts";
import type { Ending, Host } from "../src/notebook/run-all.ts";
import { checkModelPath, writeModelFor } from "./convert.ts";
import { tableEnding, openNotebook, requireNames, runCells, writeTable, type Assignment } from "./running.ts";
import { summaryLines } from "./summary.ts";
import { printable } from "./terminal.ts";

interface Flags {
  data?: Assignment[];
  out?: Assignment[];
  verbatim?: boolean;
  json?: boolean;
  workers?: number;
}

function jsonOf(ending: Ending | undefined): Record<string, unknown> {
  if (ending?.status === "done") {
    const { summary, warnings = [], ms } = ending.result;
    const checks = warnings.flatMap(({ check, message }) => (check ? [{ check, message }] : []));
    return { ...summary, ...(checks.length > 0 && { checks }), ms: Math.round(ms * 10) / 10 };
  }
  if (ending?.status === "failed") return { error: faultText(ending.fault) };
  return { skipped: true };
}

export async function run(
  path: string,
  { data = [], out = [], verbatim, json, workers }: Flags,
): Promise<void> {
  const { notebook, fileFor } = await openNotebook(
    path,
    data,
    out.map((target) => target.path),
  );
  const { cells } = notebook;
  const models = outputsOfKind(cells, "model");
  requireNames("--out", out, "table or model", [...outputsOfKind(cells, "table"), ...models]);
  // A wrong ending is better found before the run than after it.
  for (const target of out) (models.includes(target.cell) ? checkModelPath : tableEnding)(target.path);

  const nameWidth = Math.max(0, ...cells.map(({ name }) => name.length));
  const printSummary: Host["onEnd"] = (cell, ending) =>
    console.log(summaryLines(cell, nameWidth, ending).join("\n"));
  const { endings, workspace } = await runCells(
    cells,
    { fileFor, onEnd: json ? undefined : printSummary },
    workers,
  );
  if (json)
    console.log(
      JSON.stringify({
        cells: Object.fromEntries(cells.map(({ name }) => [name, jsonOf(endings.get(name))])),
      }),
    );

  for (const target of out) {
    const { cell, part } = parseLink(target.cell);
    const ending = endings.get(cell);
    if (ending?.status !== "done") {
      console.error(printable(`${target.path} was not written, as cell ${quote(cell)} has no result.`));
    } else if (models.includes(cell)) {
      await writeModelFor(target.path, workspace.model(ending.result.signature));
    } else {
      await writeTable(workspace, { signature: ending.result.signature, part }, target.path, verbatim);
    }
  }
}
