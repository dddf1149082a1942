// `kindling run --spark`.
import { existsSync } from "node:fs";
import { extname } from "node:path";
import { Problem, Stopped } from "../../src/base/problem.ts";
import { joinWords, quote } from "../../src/base/words.ts";
import type { Cell } from "../../src/cells/cell-type.ts";
import { preflight } from "../../src/cluster/preflight.ts";
import { SparkWorkspace } from "../../src/cluster/spark-workspace.ts";
import { SPARK_FORMATS } from "../../src/cluster/writing.ts";
import type { Port } from "../../src/notebook/analysis.ts";
import { outputsOfKind } from "../../src/notebook/links.ts";
import type { Ending, Host } from "../../src/notebook/run-all.ts";
import { Workspace } from "../../src/notebook/workspace.ts";

import { refusalText } from "../../src/pyspark/refusals.ts";

import { writeModelFor } from "../convert.ts";
import { EXIT, WrongCall } from "../exit.ts";
import { newPool, runReporting, type Assignment } from "../running.ts";
import { printable } from "../terminal.ts";
import { SparkDriver } from "./driver.ts";
import { isOneThread, isOnThisMachine, shownMaster, type SparkFlags } from "./master.ts";
import { hasScheme } from "./paths.ts";
import { SparkProgress } from "./progress.ts";

const SIGNALS = { SIGINT: 130, SIGTERM: 143, SIGHUP: 129 } as const;

export interface SparkRun extends SparkFlags {
  spark: string;
  out: Assignment[];
  verbatim?: boolean;
  workers?: number;
}

/** Such a model is brought back and written here. All else is written by Spark. */
const isOwnFile = ({ path }: Assignment): boolean => !hasScheme(path) && /\.(json|zip)$/i.test(path);
const endingOf = ({ path }: Assignment): string => extname(path.replace(/\/+$/, "")).slice(1).toLowerCase();

function checkTargets(cells: Cell[], { out, spark }: SparkRun): void {
  const models = outputsOfKind(cells, "model");
  for (const target of out.filter((each) => !(models.includes(each.cell) && isOwnFile(each)))) {
    if (!models.includes(target.cell) && !Object.hasOwn(SPARK_FORMATS, endingOf(target))) {
      const endings = joinWords([".csv", ".tsv", ".parquet", ".jsonl", ".libsvm"], "or");
      throw new WrongCall(`Spark cannot write a table as ${quote(target.path)}. End its name in ${endings}.`);
    }
    if (isOnThisMachine(spark) && !hasScheme(target.path) && existsSync(target.path))
      throw new WrongCall(
        `${quote(target.path)} exists, and Spark writes over nothing. Remove it, or choose another name.`,
      );
  }
}

/** Ctrl-C stops the work in order. The exit code then tells of the signal. */
export function stopOnSignals(): AbortSignal {
  const stopping = new AbortController();
  for (const [name, code] of Object.entries(SIGNALS)) {
    process.on(name, () => {
      if (!stopping.signal.aborted) console.error("\nStopping Spark.");
      stopping.abort();
      process.once("exit", () => (process.exitCode = code));
    });
  }
  return stopping.signal;
}

export type Writer = (port: Port, target: Assignment) => Promise<void>;

/** `finish` gets the results while Spark still runs, so that it can have them written. */
export async function runOnSpark(
  cells: Cell[],
  host: Host,
  flags: SparkRun,
  finish: (endings: Map<string, Ending>, write: Writer) => Promise<void>,
): Promise<void> {
  checkTargets(cells, flags);
  const signal = stopOnSignals();
  const samples = new Workspace(newPool());
  let driver: SparkDriver | undefined;
  try {
    const { columnNames, leftOut } = await preflight(cells, host, samples, signal);
    for (const refusal of leftOut) console.error(printable(`warning: ${refusalText(refusal)}`));
    for (const { name, cluster } of cells.filter((cell) => cell.type === "data" && cell.cluster))
      console.error(printable(`Cell ${quote(name)} reads ${String(cluster)}`));

    console.error(printable(`Starting Spark on ${shownMaster(flags.spark)}.`));
    driver = await SparkDriver.start(flags, signal);
    if (!isOneThread(flags.spark))
      console.error(
        "note: On more than one partition Spark draws other random rows, so splits, folds and scores can differ from Kindling's own.",
      );
    const workspace = new SparkWorkspace(driver, samples, {
      columnNames,
      parallelism: flags.workers,
    });
    const progress = new SparkProgress();
    driver.onTasks = (tasks) => progress.showTasks(tasks);
    const running = cells.filter(({ name }) => !leftOut.some(({ cell }) => cell === name));
    const endings = await runReporting(running, workspace, { ...host, signal }, progress);
    if (signal.aborted) throw new Stopped();

    const models = outputsOfKind(cells, "model");
    await finish(endings, async (port, target) => {
      const { path } = target;
      if (models.includes(target.cell) && isOwnFile(target)) {
        const model = workspace.model(port.signature);
        if (!model)
          throw new Problem(
            `${path} was not written, as the model stays on the cluster.`,
            "Give a path with no ending, and Spark saves it there.",
          );
        return writeModelFor(path, model);
      }
      const notes = await workspace.write(
        port,
        { path, ending: endingOf(target), verbatim: flags.verbatim },
        signal,
      );
      for (const note of notes) console.error(printable(`note on ${path}: ${note}`));
    });
  } catch (error) {
    if (!(error instanceof Stopped)) throw error;
    process.exitCode = EXIT.failure;
  } finally {
    await driver?.close();
  }
}
