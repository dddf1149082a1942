// The bridge of `kindling --spark`, as the terminal sees it.
import { faultText, Problem, Stopped, toFault } from "../../src/base/problem.ts";
import { Workspace } from "../../src/notebook/workspace.ts";
import { WrongCall } from "../exit.ts";
import { newPool } from "../running.ts";
import { SparkDriver } from "../spark/driver.ts";
import { shownMaster, type SparkFlags } from "../spark/master.ts";
import { stopOnSignals } from "../spark/run.ts";
import { printable } from "../terminal.ts";
import { Bridge } from "./bridge.ts";
import { Cluster } from "./cluster.ts";

type Flags = SparkFlags & { spark: string };

async function startReporting(flags: Flags, signal: AbortSignal): Promise<SparkDriver> {
  console.error(printable(`Starting Spark on ${shownMaster(flags.spark)}.`));
  try {
    const driver = await SparkDriver.start(flags, signal);
    console.error(printable(`Spark ${driver.version} is ready. Turn on "Run on Spark" in a notebook.`));
    return driver;
  } catch (caught) {
    const error = caught instanceof WrongCall ? new Problem(caught.message, "Start Kindling again.") : caught;
    if (!(error instanceof Stopped)) console.error(printable(`error: ${faultText(toFault(error))}`));
    throw error;
  }
}

/** Starts Spark at once, so that what is amiss shows early. Ctrl-C ends it, and `onClosed` is then called. */
export function openBridge(flags: Flags, onClosed: () => void): Bridge {
  const cluster = new Cluster((signal) => startReporting(flags, signal), new Workspace(newPool()));
  const bridge = new Bridge(shownMaster(flags.spark), cluster);
  stopOnSignals().addEventListener("abort", () => void bridge.close().finally(onClosed));
  // After the address has been printed. A failure has been reported, and the next run tries again.
  setImmediate(() => void cluster.start().catch(() => {}));
  return bridge;
}
