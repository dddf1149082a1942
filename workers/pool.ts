import { proxy, wrap, type Endpoint, type Remote } from "comlink";
import { Problem, Stopped } from "../src/base/problem.ts";
import type { SharedData, Trainers, TrainingJob } from "../src/pipeline/trainers.ts";
import type { Trainer } from "./trainer.ts";

/** More workers than this start only when there are jobs for them. */
const MOST_STARTED_AHEAD = 8;

/** A Web Worker or a worker thread that exposes a `Trainer`. */
export interface Thread {
  endpoint: Endpoint;
  terminate(): void;
}

export type StartThread = (onDeath: () => void) => Thread;

interface Task {
  job: TrainingJob;
  dataId: number;
  data: unknown;
  signal: AbortSignal;
  onProgress(share: number): void;
  resolve(model: unknown): void;
  reject(error: unknown): void;
}

interface Member {
  thread: Thread;
  trainer: Remote<Trainer>;
  heldData: Set<number>;
  task: Task | null;
}

/** Hands jobs to workers in the order they came. A job that is stopped takes its worker with it. */
export class Pool implements Trainers {
  private readonly members = new Set<Member>();
  private readonly watched = new WeakSet<AbortSignal>();
  private queue: Task[] = [];
  private nextDataId = 0;

  constructor(
    readonly size: number,
    private readonly startThread: StartThread,
  ) {}

  /** Starts workers now, so that the first search need not wait for them. */
  startAhead(): void {
    while (this.members.size < Math.min(this.size, MOST_STARTED_AHEAD)) this.addMember();
  }

  close(): void {
    for (const member of this.members) this.remove(member);
  }

  share(data: unknown): SharedData {
    const dataId = this.nextDataId++;
    return {
      train: (job, signal, onProgress) => this.enqueue({ job, dataId, data, signal, onProgress }),
      release: () => {
        for (const { heldData, trainer } of this.members) {
          if (heldData.delete(dataId)) void trainer.drop(dataId);
        }
      },
    };
  }

  private async enqueue(request: Omit<Task, "resolve" | "reject">): Promise<unknown> {
    if (request.signal.aborted) throw new Stopped();
    this.watch(request.signal);
    return new Promise((resolve, reject) => {
      this.queue.push({ ...request, resolve, reject });
      this.dispatch();
    });
  }

  /** One listener for all the jobs of a signal, since Node warns of a leak at eleven. */
  private watch(signal: AbortSignal): void {
    if (this.watched.has(signal)) return;
    this.watched.add(signal);
    signal.addEventListener("abort", () => {
      for (const task of [...this.queue, ...Array.from(this.members, (member) => member.task)]) {
        if (task?.signal === signal) this.stop(task);
      }
    });
  }

  private stop(task: Task): void {
    this.queue = this.queue.filter((other) => other !== task);
    for (const member of this.members) {
      if (member.task === task) this.remove(member);
    }
    task.reject(new Stopped());
    // Later, so that the other jobs that the same signal stops are not started first.
    queueMicrotask(() => this.dispatch());
  }

  private dispatch(): void {
    while (this.queue.length > 0) {
      const [task] = this.queue;
      const idle = [...this.members].filter((member) => !member.task);
      if (idle.length === 0 && this.members.size >= this.size) return;
      this.queue.shift();
      void this.runOn(
        idle.find(({ heldData }) => heldData.has(task.dataId)) ?? idle[0] ?? this.addMember(),
        task,
      );
    }
  }

  private async runOn(member: Member, task: Task): Promise<void> {
    member.task = task;
    try {
      const data = member.heldData.has(task.dataId) ? undefined : task.data;
      const { value, fault } = await member.trainer.train(task.job, task.dataId, data);
      member.heldData.add(task.dataId);
      if (fault) task.reject(Problem.from(fault));
      else task.resolve(value);
    } catch (error) {
      task.reject(error);
    }
    member.task = null;
    this.dispatch();
  }

  private addMember(): Member {
    const thread = this.startThread(() => {
      if (!this.members.has(member)) return;
      this.remove(member);
      member.task?.reject(
        new Problem(
          "A worker ended in mid-fit, most likely for lack of memory.",
          "Run it again, or use fewer rows.",
          { isAccident: true },
        ),
      );
      this.dispatch();
    });
    const member: Member = {
      thread,
      trainer: wrap<Trainer>(thread.endpoint),
      heldData: new Set(),
      task: null,
    };
    void member.trainer.listen(proxy((share: number) => member.task?.onProgress(share)));
    this.members.add(member);
    return member;
  }

  private remove(member: Member): void {
    this.members.delete(member);
    member.thread.terminate();
  }
}
