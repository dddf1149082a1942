// The Python process of a Spark run, and the lines of JSON that pass to and from it.
import { spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { setTimeout } from "node:timers/promises";
import { revive } from "../../src/base/json.ts";
import { PYTHON_FOLDER } from "./python.ts";

/** How long cancelled jobs, or a session that was told to end, may take. */
const GRACE_MS = 8000;

export interface Failure {
  cause: string;
  isAccident?: boolean;
  /** The session is of no more use. */
  hasEnded?: boolean;
  lacksPackage?: boolean;
}

export type Reply = { answer: unknown } | { failure: Failure };
/** Of the stages that are running, the latest of which belongs to `job`. */
export type Tasks = Record<"job" | "done" | "all", number>;
export type News = { event: unknown } | { tasks: Tasks } | { lost: number };

const DEATH: Reply = {
  failure: { cause: "Its Python process has ended.", isAccident: true, hasEnded: true },
};

export class DriverProcess {
  private readonly child: ChildProcess;
  private readonly exited: Promise<unknown>;
  private onReply: (reply: Reply) => void = () => {};

  constructor(python: string, env: NodeJS.ProcessEnv, logPath: string, onNews: (news: News) => void) {
    const log = openSync(logPath, "a");
    // In a group of its own, so that Ctrl-C reaches only Kindling, which then ends it in order.
    const detached = process.platform !== "win32";
    this.child = spawn(python, ["-B", join(PYTHON_FOLDER, "driver.py")], {
      env,
      stdio: ["pipe", "pipe", log],
      detached,
    });
    closeSync(log);
    this.exited = once(this.child, "exit").catch(() => {});
    // Its exit says the same.
    this.child.stdin?.on("error", () => {});
    createInterface({ input: this.child.stdout as Readable }).on("line", (line) => {
      if (!line.startsWith("{")) return;
      const message = revive(JSON.parse(line)) as Reply | News;
      if ("answer" in message || "failure" in message) this.onReply(message);
      else onNews(message);
    });
  }

  /** Work that does not answer to a cancellation is ended with its process. */
  async request(message: object, signal: AbortSignal): Promise<Reply> {
    const replied = new AbortController();
    const cancel = (): void => {
      this.write({ cancel: true });
      setTimeout(GRACE_MS, undefined, { signal: replied.signal }).then(
        () => this.kill(),
        () => {},
      );
    };
    const reply = new Promise<Reply>((resolve) => (this.onReply = resolve));
    this.write(message);
    signal.addEventListener("abort", cancel, { signal: replied.signal });
    return Promise.race([reply, this.exited.then(() => DEATH)]).finally(() => replied.abort());
  }

  async end(): Promise<void> {
    this.child.stdin?.end();
    await Promise.race([this.exited, setTimeout(GRACE_MS, undefined, { ref: false })]);
    this.kill();
    await this.exited;
  }

  private write(message: object): void {
    this.child.stdin?.write(`${JSON.stringify(message)}\n`);
  }

  /** With its JVM. */
  private kill(): void {
    const { pid } = this.child;
    try {
      if (pid !== undefined && process.platform !== "win32") process.kill(-pid, "SIGKILL");
      else this.child.kill();
    } catch {
      // They have ended by themselves.
    }
  }
}
