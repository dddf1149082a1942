import type { Values } from "./params.ts";

export interface TrainingJob {
  /** The stage's Spark name. */
  stage: string;
  params: Values;
}

/** Prepared data, sent to each worker at most once however many jobs use it. */
export interface SharedData {
  train(job: TrainingJob, signal: AbortSignal, onProgress: (share: number) => void): Promise<unknown>;
  release(): void;
}

/** Where heavy fitting runs. The engine knows nothing more of threads than this. */
export interface Trainers {
  readonly size: number;
  share(data: unknown): SharedData;
}
