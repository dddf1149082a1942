// The candidates of one search and their scores. A strategy says whom to score next, and a subclass does the fitting.
import { arisenIn, attempt, type Fault, type Problem } from "../base/problem.ts";
import { hashOf } from "../math/hash-json.ts";
import type { Stage } from "../pipeline/stage.ts";
import { foldCount, splitCount } from "./folds.ts";
import { meritOf, record, type Leaderboard, type Standing } from "./leaderboard.ts";
import type { Scores } from "./measure-fold.ts";
import type { Candidate, Search } from "./search-definition.ts";
import { pointIn, type Point } from "./space.ts";

/** The scores of earlier searches, and what stands for the rows, so that the same work is known again. */
export interface Memory {
  rowsKey: unknown;
  standings: Standing[];
}

export interface Ground {
  rowCount: number;
  memory?: Memory;
  /** Called after any change to the board, with the training that was done since the last call. */
  onChange(cost: number): void;
}

export interface Heat {
  folds: number;
  /** The places of the candidates that lack this fold. */
  wanted(fold: number): number[];
  share: number;
  onScores(place: number, fold: number, scores: Scores): void;
}

export abstract class Contest {
  readonly board: Leaderboard;
  /** By place on the board, without the stages that are fitted once. */
  readonly stages: Stage[][] = [];
  /** By place, in the order in which they arose. */
  readonly faults = new Map<number, Fault>();
  /** By split: how many validation rows it had, and how many of them a recommender dropped. */
  readonly coldSplits = new Map<number, { given: number; dropped: number }>();
  protected readonly candidates: Candidate[] = [];
  private readonly remembered: Map<string | undefined, Standing>;
  protected readonly splits: number;
  private readonly startedAt = performance.now();

  constructor(
    readonly search: Search,
    private readonly ground: Ground,
  ) {
    this.board = { metric: search.first.evaluator.metric, candidates: [], best: null, fits: 0, reused: 0 };
    this.remembered = new Map(ground.memory?.standings.map((standing) => [standing.key, standing]));
    this.splits = splitCount(search.validation, ground.rowCount);
  }

  get seconds(): number {
    return (performance.now() - this.startedAt) / 1000;
  }

  /** Whether the time is up, or a score is good enough. */
  get isOver(): boolean {
    const { maxSeconds = Infinity, stopAt } = this.search.budget;
    const { candidates, metric } = this.board;
    if (this.seconds >= maxSeconds && candidates.some(({ mean }) => mean !== null)) return true;
    return (
      stopAt !== undefined && candidates.some(({ mean }) => meritOf(mean, metric) >= meritOf(stopAt, metric))
    );
  }

  /** Higher is better. A candidate that failed, or is not finished, has the lowest. */
  merit(place: number): number {
    return meritOf(this.board.candidates[place].mean, this.board.metric);
  }

  /** Puts a candidate on the board, with any scores that are known of it, and gives its place. */
  enter(point: Point): number {
    const { value: candidate = this.search.first, fault } = attempt(() => this.search.resolve(point));
    const key = fault ? undefined : this.keyOf(candidate);
    const folds = Array<null>(foldCount(this.search.validation)).fill(null);
    const standing: Standing = { ...pointIn(point, point.params), folds, mean: null, ...(key && { key }) };
    const known = key && this.remembered.get(key);
    for (const [fold, value] of (known ? known.folds : []).entries()) {
      if (value === null || !known || fold >= folds.length) continue;
      const others = Object.entries(known.others ?? {}).map(([name, scores]) => [name, scores[fold]]);
      record(standing, fold, { value, others: Object.fromEntries(others) });
      this.board.reused = (this.board.reused ?? 0) + this.splits / folds.length;
    }
    if (fault) {
      this.faults.set(this.candidates.length, fault);
      standing.error = fault.message;
    }
    this.candidates.push(candidate);
    this.stages.push(candidate.stages.slice(this.search.fittedOnce));
    return this.board.candidates.push(standing) - 1;
  }

  /** Fits what is lacking of these candidates' first folds, or of all. */
  async score(places: number[], folds = foldCount(this.search.validation)): Promise<void> {
    const { candidates } = this.board;
    const lacking = (fold: number): number[] =>
      places.filter((place) => candidates[place].folds[fold] === null);
    await this.fit({
      folds,
      wanted: lacking,
      share: 1,
      onScores: (place, fold, scores) => record(candidates[place], fold, scores),
    });
  }

  /** A cheap first look: scores on the first fold, after learning from a share of its rows. One that fails there gets none. */
  async glance(places: number[], share: number): Promise<void> {
    const { candidates } = this.board;
    for (const place of places)
      candidates[place].glance = this.remembered.get(candidates[place].key ?? "")?.glance;
    await this.fit({
      folds: 1,
      wanted: () => places.filter((place) => candidates[place].glance === undefined),
      share,
      onScores(place, _, { value }) {
        candidates[place].glance = value;
      },
    });
  }

  private keyOf({ stages, evaluator }: Candidate): string | undefined {
    const { validation, positive, fittedOnce, strategySeed } = this.search;
    const work = [...stages, evaluator].map(({ definition, params }) => [definition.name, params]);
    return (
      this.ground.memory &&
      hashOf([this.ground.memory.rowsKey, validation, positive, fittedOnce, strategySeed, work])
    );
  }

  protected placeOf(split: number): string {
    if ("leaveOut" in this.search.validation) return `In split ${split + 1} of ${this.splits}`;
    return this.splits > 1 ? `In fold ${split + 1} of ${this.splits}` : "In the validation split";
  }

  protected fail(places: number[], split: number, problem: Problem): void {
    const { fault } = arisenIn(this.placeOf(split), problem) as Problem;
    for (const place of places.filter((each) => !this.faults.has(each))) {
      this.faults.set(place, fault);
      this.board.candidates[place].error = fault.message;
    }
    this.ground.onChange(0);
  }

  /** Scores the wanted candidates on the first folds, after learning from a share of each one's rows. */
  protected abstract fit(heat: Heat): Promise<void>;
}
