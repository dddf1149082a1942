import { attempt, type Attempt } from "../src/base/problem.ts";
import type { TrainingJob } from "../src/pipeline/trainers.ts";
import { runTrainingJob } from "../src/stages/registry.ts";
import { throttled } from "./throttle.ts";

/** What a worker of the pool offers through Comlink. It runs one job at a time. */
export class Trainer {
  private readonly held = new Map<number, unknown>();
  private onProgress: (share: number) => void = () => {};

  listen(onProgress: (share: number) => void): void {
    this.onProgress = onProgress;
  }

  /** `data` comes only with the first job that uses it. */
  train(job: TrainingJob, dataId: number, data: unknown): Attempt<unknown> {
    if (data !== undefined) this.held.set(dataId, data);
    return attempt(() => runTrainingJob(job, this.held.get(dataId), throttled(this.onProgress)));
  }

  drop(dataId: number): void {
    this.held.delete(dataId);
  }
}
