import { Pace } from "../base/pace.ts";
import { Problem } from "../base/problem.ts";
import {
  fitStage,
  requireRows,
  runInStage,
  trainingCost,
  transformAll,
  type Workplace,
} from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { shareFor, type SharedData } from "../pipeline/trainers.ts";
import type { Table } from "../table/table.ts";
import type { Fold } from "./folds.ts";
import { membersOf, type Plan, type Run } from "./plan.ts";

/** The fits of one learner on one split of the rows. */
export interface Task {
  split: number;
  rows: Fold;
  plan: Plan;
}

/** The last stage, the rows that it learned from, and how many validation rows it gave no answer for. */
export interface Learner {
  stage: FittedStage;
  train: Table;
  dropped: number;
}

export interface PlanListener {
  /** The validation rows of one fold, after the last stage of these candidates. */
  onFinished(candidates: number[], fold: number, rows: Table, learner: Learner | undefined): Promise<void>;
  /** These candidates cannot be fitted or scored on that fold. The others go on. */
  onFailed(candidates: number[], fold: number, problem: Problem): void;
  /** Training that was done since the last call, in the units of `planCost`. */
  onWork(cost: number): void;
}

/**
 * Walks a plan over every fold. It prepares data only a little ahead of the pool,
 * so the workers are never idle, and memory holds few folds at a time.
 */
export class PlanRunner {
  private readonly failure = new AbortController();
  private readonly workplace: Workplace;
  private readonly background: Promise<void>[] = [];
  private readonly waitingForRoom: (() => void)[] = [];
  private room: number;

  constructor(
    { pace, trainers }: Workplace,

    private readonly listener: PlanListener,
  ) {
    this.workplace = { trainers, pace: new Pace(AbortSignal.any([pace.signal, this.failure.signal])) };
    this.room = trainers.size + 1;
  }

  async run(tasks: Iterable<Task>): Promise<void> {
    try {
      for (const { split, rows, plan } of tasks) {
        await this.guard(plan.members, split, () => this.walk(plan, rows, split));
        this.failure.signal.throwIfAborted();
      }
    } catch (error) {
      this.failure.abort(error);
    }
    while (this.background.length > 0) await this.background.pop();
    this.failure.signal.throwIfAborted();
  }

  /** A problem ends only these candidates. Stop, an accident or an error of our own ends all work. */
  private async guard(candidates: number[], fold: number, work: () => Promise<void>): Promise<void> {
    try {
      await work();
    } catch (error) {
      if (error instanceof Problem && !error.fault.isAccident)
        this.listener.onFailed(candidates, fold, error);
      else this.failure.abort(error);
    }
  }

  private async walk(plan: Plan, rows: Fold, fold: number, last?: Learner): Promise<void> {
    await this.workplace.pace.checkpoint();
    if (plan.isFinished) await this.listener.onFinished(plan.members, fold, rows.validation, last);
    for (const { stage, next } of plan.light) {
      await this.guard(next.members, fold, async () => {
        const fitted = await fitStage(stage, rows.train, this.workplace);
        const validation = await transformAll([fitted], rows.validation, this.workplace.pace);
        await this.goOn(fitted, next, rows, validation, fold);
      });
    }
    for (const batch of plan.batches)
      await this.guard(membersOf(batch), fold, () => this.startBatch(batch, rows, fold));
  }

  /** Takes the training rows through the stage too, unless nothing is left to fit on them. */
  private async goOn(
    fitted: FittedStage,
    next: Plan,
    { train, validation: given }: Fold,
    validation: Table,
    fold: number,
  ): Promise<void> {
    const nextTrain = next.isFinished ? train : await transformAll([fitted], train, this.workplace.pace);
    const last = { stage: fitted, train, dropped: given.rowCount - validation.rowCount };
    await this.walk(next, { train: nextTrain, validation }, fold, last);
  }

  private async startBatch(batch: Run[], rows: Fold, fold: number): Promise<void> {
    const { stage } = batch[0];
    await this.takeRoom();
    let shared: SharedData;
    try {
      const data = await runInStage(stage, async () => {
        requireRows(stage, rows.train);
        return stage.definition.training?.prepare(stage.params, rows.train, this.workplace.pace);
      });
      shared = shareFor(stage.definition, this.workplace.trainers, data);
    } catch (error) {
      this.giveRoom();
      throw error;
    }

    const models = batch.map((run) => this.train(run, shared));
    void Promise.allSettled(models).then(() => {
      shared.release();
      this.giveRoom();
    });
    for (const [index, run] of batch.entries()) {
      this.background.push(
        this.guard(membersOf([run]), fold, async () => this.read(run, await models[index], rows, fold)),
      );
    }
  }

  private async train({ stage }: Run, shared: SharedData): Promise<unknown> {
    let reported = 0;
    const report = (share: number): void => {
      if (share <= reported) return;
      this.listener.onWork((share - reported) * trainingCost(stage));
      reported = share;
    };
    const job = { stage: stage.definition.name, params: stage.params };
    const model = await runInStage(stage, () => shared.train(job, this.workplace.pace.signal, report));
    report(1);
    return model;
  }

  private async read({ stage, readings }: Run, model: unknown, rows: Fold, fold: number): Promise<void> {
    const { pace } = this.workplace;
    const rounds = stage.definition.training?.rounds;
    const counts = rounds ? readings.map((reading) => Number(reading.stage.params[rounds.param])) : [];
    const validations = rounds
      ? await runInStage(stage, () =>
          rounds.transformEach(model, counts, stage.params, rows.validation, pace),
        )
      : [await transformAll([{ ...stage, model }], rows.validation, pace)];
    for (const [index, reading] of readings.entries()) {
      const fitted = { ...reading.stage, model: rounds ? rounds.first(model, counts[index]) : model };
      await this.guard(reading.next.members, fold, () =>
        this.goOn(fitted, reading.next, rows, validations[index], fold),
      );
    }
  }

  private async takeRoom(): Promise<void> {
    if (this.room > 0) this.room--;
    else await new Promise<void>((resolve) => this.waitingForRoom.push(resolve));
  }

  private giveRoom(): void {
    const next = this.waitingForRoom.shift();
    if (next) next();
    else this.room++;
  }
}
