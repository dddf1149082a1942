import { randomUUID } from "node:crypto";
import { appendFileSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve, sep } from "node:path";
import { without } from "../../src/base/collections.ts";
import { amend, faultText, Problem, Stopped, toFault } from "../../src/base/problem.ts";
import { plural } from "../../src/base/words.ts";
import type { Driver, Exchange } from "../../src/cluster/session.ts";
import { call, literal, statement } from "../../src/pyspark/code.ts";
import { SESSION_SETTINGS } from "../../src/pyspark/session-settings.ts";
import { WrongCall } from "../exit.ts";
import { isOneThread, isOnThisMachine, requireReachable, shownMaster, type SparkFlags } from "./master.ts";
import { hasScheme } from "./paths.ts";
import { DriverProcess, type Failure, type News, type Tasks } from "./process.ts";
import { requireJava, SETUP_ADVICE, sparkPython } from "./python.ts";

/** Kindling's own setting: the seconds that Spark may take to start, or to get an executor. */
const WAIT_SETTING = "kindling.waitSeconds";
const USUAL_WAIT_SECONDS = 60;
/** These start machines or containers on demand. */
const QUEUED_WAIT_SECONDS = 300;

const ADVICE: [RegExp, string][] = [
  [
    /no executor/,
    `Check that the cluster has workers with free cores and memory, or wait longer with --conf ${WAIT_SETTING}=600.`,
  ],
  [
    /OutOfMemory|heap space/,
    "Give it more, as with --conf spark.executor.memory=8g, or spark.driver.memory on this machine.",
  ],
  [
    /Its (JVM|Python process|session) has ended/,
    "Run it again. If it ends again, it may lack memory: raise spark.driver.memory.",
  ],
  [/ExecutorLost/, "Check the workers' memory and logs, and run it again."],
  [
    /kindling-spark-\w+\/shared/,
    "A cluster on other machines cannot reach this one's files. Name a shared folder with --scratch.",
  ],
  [/already exists/, "Remove it, or choose another path."],
  [
    /[Mm]alformed|cannot be cast/,
    "The rows differ from the sample's. Set the column's type, or its missing markers, in the data cell.",
  ],
];

const fileAddress = (path: string): string =>
  `file:${resolve(path)
    .split(sep)
    .join("/")
    .replace(/^(?!\/)/, "/")}`;

function settingsFor(master: string, given: Record<string, string>, folder: string): Record<string, string> {
  const ofQueries = {
    ...SESSION_SETTINGS,
    "spark.sql.caseSensitive": "true",
    // Or else a division that two columns guard with AND is worked out ahead of both guards.
    "spark.sql.subexpressionElimination.skipForShortcutExpr": "true",
    ...(isOneThread(master) && {
      "spark.sql.shuffle.partitions": "1",
      "spark.sql.files.minPartitionNum": "1",
    }),
  };
  const ofDriver = {
    "spark.app.name": "Kindling",
    "spark.driver.memory": "2g",
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.warehouse.dir": fileAddress(join(folder, "warehouse")),
  };
  return { ...ofQueries, ...(!master.startsWith("sc://") && ofDriver), ...without(given, WAIT_SETTING) };
}

function environmentFor(master: string, python: string): NodeJS.ProcessEnv {
  const here = isOnThisMachine(master) && { SPARK_LOCAL_IP: "127.0.0.1", PYSPARK_PYTHON: python };
  // Only the command line names the master.
  return {
    ...here,
    ...process.env,
    SPARK_REMOTE: undefined,
    SPARK_CONNECT_MODE_ENABLED: undefined,
    SPARK_API_MODE: undefined,
  };
}

/** A SparkSession in a Python process of its own. Whoever starts one must close it. */
export class SparkDriver implements Driver {
  readonly master: string;
  readonly logPath: string;
  version = "";
  /** Set once the session is of no more use. */
  hasEnded = false;
  onTasks?: (tasks: Tasks) => void;
  private readonly folder = mkdtempSync(join(tmpdir(), "kindling-spark-"));
  /** Where the cluster finds lent files, if not in `folder`. */
  private readonly scratch: string | undefined;
  private process: DriverProcess | undefined;
  private current: Exchange | undefined;
  private lostExecutors = 0;
  private hasFailed = false;

  private constructor(private readonly flags: SparkFlags & { spark: string }) {
    this.master = shownMaster(flags.spark);
    this.logPath = join(this.folder, "spark.log");
    const scratch = flags.scratch ?? (flags.spark === "yarn" ? "/tmp" : undefined);
    this.scratch = scratch && `${this.resolve(scratch).replace(/\/+$/, "")}/kindling-${randomUUID()}`;
  }

  static async start(flags: SparkFlags & { spark: string }, signal: AbortSignal): Promise<SparkDriver> {
    const given = Object.fromEntries(flags.conf ?? []);
    const usual = /^(yarn|k8s)/.test(flags.spark) ? QUEUED_WAIT_SECONDS : USUAL_WAIT_SECONDS;
    const waitSeconds = Number(given[WAIT_SETTING] ?? usual);
    if (!(waitSeconds > 0 && waitSeconds < 1e6))
      throw new WrongCall(`${WAIT_SETTING} must be a number of seconds above 0.`);
    const python = sparkPython();
    if (!flags.spark.startsWith("sc://")) requireJava();
    const driver = new SparkDriver(flags);
    try {
      await driver.open(python, given, waitSeconds, signal);
      return driver;
    } catch (error) {
      await driver.close();
      throw signal.aborted ? new Stopped() : error;
    }
  }

  get logAdvice(): string {
    this.hasFailed = true;
    return `The full log is ${this.logPath}.`;
  }

  async send(exchange: Exchange): Promise<unknown> {
    const { code, answer, signal } = exchange;
    if (signal.aborted) throw new Stopped();
    if (this.hasEnded || !this.process)
      throw this.problemOf({ cause: "Its session has ended.", isAccident: true });
    this.current = exchange;
    const reply = await this.process.request({ code, answer }, signal);
    this.current = undefined;
    this.hasEnded = "failure" in reply && reply.failure.hasEnded === true;
    if (signal.aborted) throw new Stopped();
    if ("failure" in reply) throw this.problemOf(reply.failure);
    return reply.answer;
  }

  async lend(content: Blob | Map<string, Uint8Array>, signal: AbortSignal): Promise<string> {
    const name = randomUUID();
    const files =
      content instanceof Blob
        ? new Map([["rows.parquet", new Uint8Array(await content.arrayBuffer())]])
        : content;
    const targets: Record<string, string> = {};
    for (const [member, bytes] of files) {
      const path = join(this.folder, "shared", name, member);
      mkdirSync(dirname(path), { recursive: true });
      writeFileSync(path, bytes);
      targets[path] = `${this.scratchPath(name)}/${member}`;
    }
    if (this.scratch) await this.transfer("upload", targets, signal);
    return this.scratchPath(name);
  }

  scratchPath(name: string = randomUUID()): string {
    return `${this.scratch ?? fileAddress(join(this.folder, "shared"))}/${name}`;
  }

  /** On another machine's cluster, a path without a scheme is one of its own file system. */
  resolve(path: string): string {
    return hasScheme(path) || !isOnThisMachine(this.flags.spark) ? path : fileAddress(path);
  }

  takeNotes(): string[] {
    const lost = this.lostExecutors;
    this.lostExecutors = 0;
    return lost > 0 ? [`Spark lost ${plural(lost, "executor")}, and did that work again on the others.`] : [];
  }

  /** Leaves nothing behind but the log of a run in which something failed. */
  async close(): Promise<void> {
    if (this.scratch && this.version !== "" && !this.hasEnded && !this.current)
      await this.transfer("remove", this.scratch, AbortSignal.timeout(30_000)).catch(() => {});
    this.hasEnded = true;
    await this.process?.end();
    for (const made of this.hasFailed ? ["shared", "warehouse"] : [""])
      rmSync(join(this.folder, made), { recursive: true, force: true });
  }

  private async open(
    python: string,
    given: Record<string, string>,
    waitSeconds: number,
    signal: AbortSignal,
  ): Promise<void> {
    const { spark: master } = this.flags;
    await requireReachable(master, signal).catch((error: unknown) => {
      if (signal.aborted) throw error;
      appendFileSync(this.logPath, `${faultText(toFault(error))}\n`);
      throw amend(error, ({ advice }) => ({ advice: `${advice} ${this.logAdvice}` }));
    });
    this.process = new DriverProcess(python, environmentFor(master, python), this.logPath, (news) =>
      this.hear(news),
    );
    // A JVM on a busy machine needs some time, however short the wait for executors is.
    const seconds = Math.max(waitSeconds, USUAL_WAIT_SECONDS);
    const limit = AbortSignal.any([signal, AbortSignal.timeout(1000 * seconds)]);
    const settings = { master, conf: settingsFor(master, given, this.folder), waitSeconds };
    const gaveUp = new Promise<undefined>((giveUp) =>
      limit.addEventListener("abort", () => giveUp(undefined)),
    );
    const reply = await Promise.race([this.process.request(settings, new AbortController().signal), gaveUp]);
    if (signal.aborted) throw new Stopped();
    if (reply && "answer" in reply) {
      this.version = String(reply.answer);
      return;
    }
    const { cause, lacksPackage } = reply?.failure ?? {
      cause: `It did not answer within ${seconds} seconds.`,
    };
    if (lacksPackage)
      throw new Problem(
        `${python} lacks the PySpark that this needs. ${cause.replace(/\.?$/, ".")}`,
        SETUP_ADVICE,
      );
    throw new Problem(`Spark did not start on ${this.master}. ${cause}`, this.logAdvice, {
      isAccident: true,
    });
  }

  private transfer(name: "upload" | "remove", what: unknown, signal: AbortSignal): Promise<unknown> {
    const code = `from kindling_spark import transfer\n${statement(call(`transfer.${name}`, "spark", literal(what)))}`;
    return this.send({ code, signal });
  }

  private hear(news: News): void {
    if ("lost" in news) this.lostExecutors += news.lost;
    if ("event" in news) this.current?.onEvent?.(news.event);
    if (!("tasks" in news)) return;
    this.onTasks?.(news.tasks);
    if (news.tasks.all > 1) this.current?.onTasks?.(news.tasks.done / news.tasks.all);
  }

  private problemOf({ cause, isAccident }: Failure): Problem {
    const advice = ADVICE.filter(([pattern]) => pattern.test(cause)).map(([, text]) => text);
    return new Problem(
      `Spark failed: ${cause}`,
      [...advice.slice(0, 1), this.logAdvice].join(" "),
      isAccident ? { isAccident } : {},
    );
  }
}
