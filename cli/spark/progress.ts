import { printable, ProgressBar } from "../terminal.ts";
import type { Tasks } from "./process.ts";

const LOGGED_STEP = 0.05;
const LOGGED_MS = 5000;

/** A cell's progress, with the job that Spark is at. Where standard error is no terminal, it gets a line now and then. */
export class SparkProgress {
  private readonly bar = new ProgressBar();
  private current?: { label: string; share: number };
  private tasks?: Tasks;
  private logged = { share: 0, at: performance.now() };

  show(label: string, share: number): void {
    this.current = { label, share };
    this.draw();
  }

  showTasks(tasks: Tasks): void {
    this.tasks = tasks;
    this.draw();
  }

  clear(): void {
    this.bar.clear();
    [this.current, this.tasks] = [undefined, undefined];
    this.logged = { share: 0, at: performance.now() };
  }

  private draw(): void {
    const { current, tasks, logged } = this;
    if (!current) return;
    const { label, share } = current;
    const detail = tasks ? ` (Spark's job ${tasks.job}: ${tasks.done} of ${tasks.all} tasks)` : "";
    this.bar.show(label, share, detail);
    const isDue = share >= logged.share + LOGGED_STEP || performance.now() >= logged.at + LOGGED_MS;
    if (process.stderr.isTTY || !isDue) return;
    this.logged = { share, at: performance.now() };
    console.error(`${printable(label)}: ${share > 0 ? `${Math.floor(share * 100)}%` : "running"}${detail}`);
  }
}
