import { Stopped } from "../../src/base/problem.ts";
import type { Driver } from "../../src/cluster/session.ts";
import type { Workspace } from "../../src/notebook/workspace.ts";
import type { Job } from "./job.ts";
import { StandingSession, type Listener } from "./standing-session.ts";

export interface OpenDriver extends Driver {
  readonly version: string;
  readonly hasEnded: boolean;
  close(): Promise<void>;
}

export type StartDriver = (signal: AbortSignal) => Promise<OpenDriver>;

interface Started {
  driver: OpenDriver;
  session: StandingSession;
}

/** The bridge's one Spark session, which is started again when it has ended. Jobs take turns on it. */
export class Cluster {
  private readonly closing = new AbortController();
  private started: Started | undefined;
  private starting: Promise<Started> | undefined;
  private lastTurn: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly startDriver: StartDriver,
    private readonly samples: Workspace,
  ) {}

  /** Gives Spark's version, once it runs. */
  async start(): Promise<string> {
    return (await this.current()).driver.version;
  }

  run(job: Job, { signal: own, emit }: Listener): Promise<void> {
    const signal = AbortSignal.any([own, this.closing.signal]);
    const turn = this.lastTurn.then(async () => {
      if (signal.aborted) throw new Stopped();
      const { driver, session } = await this.current();
      try {
        await session.run(job, { signal, emit });
      } catch (error) {
        // A session that ended while it was idle is found out before any cell has begun.
        if (!driver.hasEnded || signal.aborted) throw error;
        await (await this.current()).session.run(job, { signal, emit });
      }
    });
    this.lastTurn = turn.catch(() => {});
    return turn;
  }

  /** Cancels the jobs, and ends Spark. */
  async close(): Promise<void> {
    this.closing.abort();
    await Promise.allSettled([this.lastTurn, this.starting]);
    await this.started?.driver.close();
  }

  private async current(): Promise<Started> {
    if (this.closing.signal.aborted) throw new Stopped();
    if (this.started && !this.started.driver.hasEnded) return this.started;
    this.starting ??= this.startAnew().finally(() => (this.starting = undefined));
    return this.starting;
  }

  private async startAnew(): Promise<Started> {
    const ended = this.started;
    this.started = undefined;
    await ended?.driver.close();
    const driver = await this.startDriver(this.closing.signal);
    this.started = { driver, session: new StandingSession(driver, this.samples) };
    return this.started;
  }
}
