import { faultText } from "../src/base/problem.ts";
import { quote } from "../src/base/words.ts";
import { outputsOfKind, parseLink } from "../src/notebook/links.ts";
import type { Ending, Host } from "../src/notebook/run-all.ts";
import { checkModelPath, writeModelFor } from "./convert.ts";
import { tableEnding, openNotebook, requireNames, runCells, writeTable, type Assignment } from "./running.ts";
import { requireMaster, type SparkFlags } from "./spark/master.ts";
import { withClusterPaths } from "./spark/paths.ts";
import type { Writer } from "./spark/run.ts";
import { summaryLines } from "./summary.ts";
import { printable } from "./terminal.ts";

interface Flags extends SparkFlags {
  cluster?: Assignment[];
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

export async function run(path: string, flags: Flags): Promise<void> {
  const { data = [], out = [], cluster = [], verbatim, json, workers, spark } = flags;
  requireMaster(flags);
  const { notebook, fileFor } = await openNotebook(
    path,
    data,
    out.map((target) => target.path),
  );
  const { cells } = notebook;
  const models = outputsOfKind(cells, "model");
  requireNames("--out", out, "table or model", [...outputsOfKind(cells, "table"), ...models]);

  const nameWidth = Math.max(0, ...cells.map(({ name }) => name.length));
  const printSummary: Host["onEnd"] = (cell, ending) =>
    console.log(summaryLines(cell, nameWidth, ending).join("\n"));
  const host = { fileFor, onEnd: json ? undefined : printSummary };

  async function finish(endings: Map<string, Ending>, write: Writer): Promise<void> {
    const entries = cells.map(({ name }) => [name, jsonOf(endings.get(name))]);
    if (json) console.log(JSON.stringify({ cells: Object.fromEntries(entries) }));
    for (const target of out) {
      const { cell, part } = parseLink(target.cell);
      const ending = endings.get(cell);
      if (ending?.status === "done") await write({ signature: ending.result.signature, part }, target);
      else console.error(printable(`${target.path} was not written, as cell ${quote(cell)} has no result.`));
    }
  }

  if (spark !== undefined) {
    const { runOnSpark } = await import("./spark/run.ts");
    return runOnSpark(withClusterPaths(cells, cluster, path), host, { ...flags, spark, out }, finish);
  }
  // A wrong ending is better found before the run than after it.
  for (const target of out) (models.includes(target.cell) ? checkModelPath : tableEnding)(target.path);
  const { endings, workspace } = await runCells(cells, host, workers);
  return finish(endings, (port, target) =>
    models.includes(target.cell)
      ? writeModelFor(target.path, workspace.model(port.signature))
      : writeTable(workspace, port, target.path, verbatim),
  );
}
