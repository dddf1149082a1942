// The candidates of one search and their scores. A strategy says whom to score next, and this does the fitting.
import { groupBy, rowsWhere } from "../base/collections.ts";
import { arisenIn, attempt, Problem, type Fault } from "../base/problem.ts";
import { hashOf } from "../math/hash-json.ts";
import type { Workplace } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import { drawsFor } from "../query/draws.ts";
import { asRecommender } from "../stages/recommendation/top-picks.ts";
import { selectColumns, takeRows, type Table } from "../table/table.ts";
import { foldCount, splitCount, type Fold } from "./folds.ts";
import { meritOf, record, type Leaderboard, type Standing } from "./leaderboard.ts";
import { measureFold, pooled, scoredColumns, type Scores } from "./measure-fold.ts";
import { planSearch } from "./plan.ts";
import { PlanRunner, type Learner, type Task } from "./run-plan.ts";
import type { Candidate, Search } from "./search-definition.ts";
import { pointIn, type Point } from "./space.ts";

/** The scores of earlier searches, and what stands for the rows, so that the same work is known again. */
export interface Memory {
  rowsKey: unknown;
  standings: Standing[];
}

export interface Ground {
  rowCount: number;
  foldAt(index: number): Fold;
  workplace: Workplace;
  memory?: Memory;
  /** Called after any change to the board, with the training that was done since the last call. */
  onChange(cost: number): void;
}

export class Contest {
  readonly board: Leaderboard;
  /** By place on the board, without the stages that are fitted once. */
  readonly stages: Stage[][] = [];
  /** By place, in the order in which they arose. */
  readonly faults = new Map<number, Fault>();
  /** By split: how many validation rows it had, and how many of them a recommender dropped. */
  readonly coldSplits = new Map<number, { given: number; dropped: number }>();
  private readonly candidates: Candidate[] = [];
  private readonly remembered: Map<string | undefined, Standing>;
  private readonly splits: number;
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
    await this.fit(folds, lacking, 1, (place, fold, scores) => record(candidates[place], fold, scores));
  }

  /** A cheap first look: scores on the first fold, after learning from a share of its rows. One that fails there gets none. */
  async glance(places: number[], share: number): Promise<void> {
    const { candidates } = this.board;
    for (const place of places)
      candidates[place].glance = this.remembered.get(candidates[place].key ?? "")?.glance;
    await this.fit(
      1,
      () => places.filter((place) => candidates[place].glance === undefined),
      share,
      (place, _, { value }) => {
        candidates[place].glance = value;
      },
    );
  }

  private keyOf({ stages, evaluator }: Candidate): string | undefined {
    const { validation, positive, fittedOnce, strategySeed } = this.search;
    const work = [...stages, evaluator].map(({ definition, params }) => [definition.name, params]);
    return (
      this.ground.memory &&
      hashOf([this.ground.memory.rowsKey, validation, positive, fittedOnce, strategySeed, work])
    );
  }

  private placeOf(split: number): string {
    if ("leaveOut" in this.search.validation) return `In split ${split + 1} of ${this.splits}`;
    return this.splits > 1 ? `In fold ${split + 1} of ${this.splits}` : "In the validation split";
  }

  private rowsOf(split: number, share: number): Fold {
    try {
      const fold = this.ground.foldAt(split);
      if (share === 1) return fold;
      const draws = drawsFor(fold.train.rowCount, this.search.strategySeed + 1);
      return {
        ...fold,
        train: takeRows(
          fold.train,
          rowsWhere(draws.length, (row) => draws[row] < share),
        ),
      };
    } catch (error) {
      throw arisenIn(this.placeOf(split), error);
    }
  }

  /** Made one by one, so that a candidate which has failed is spared the folds that are left. */
  private *tasks(splits: number, wanted: (split: number) => number[], share: number): Generator<Task> {
    for (let split = 0; split < splits; split++) {
      const places = wanted(split).filter((place) => !this.faults.has(place));
      if (places.length === 0) continue;
      const rows = this.rowsOf(split, share);
      for (const members of groupBy(places, (place) => this.candidates[place].learner ?? ""))
        yield { split, rows, plan: planSearch(members, this.stages) };
    }
  }

  private fail(places: number[], split: number, problem: Problem): void {
    const { fault } = arisenIn(this.placeOf(split), problem) as Problem;
    for (const place of places.filter((each) => !this.faults.has(each))) {
      this.faults.set(place, fault);
      this.board.candidates[place].error = fault.message;
    }
    this.ground.onChange(0);
  }

  private async fit(
    folds: number,
    wanted: (fold: number) => number[],
    share: number,
    onScores: (place: number, fold: number, scores: Scores) => void,
  ): Promise<void> {
    const { workplace, onChange } = this.ground;
    const isPooled = "leaveOut" in this.search.validation;
    const pools = new Map<number, Table[]>();

    const onFinished = async (
      places: number[],
      split: number,
      given: Table,
      learner?: Learner,
    ): Promise<void> => {
      const { evaluator } = this.candidates[places[0]];
      this.board.fits = (this.board.fits ?? 0) + share * places.length;
      if (learner && share === 1 && asRecommender(learner.stage))
        this.coldSplits.set(split, { given: given.rowCount + learner.dropped, dropped: learner.dropped });
      let rows = given;
      if (isPooled) {
        const pool = pools.get(places[0]) ?? [];
        pools.set(places[0], pool);
        pool[split] = selectColumns(given, scoredColumns(evaluator, given));
        if (pool.filter(Boolean).length < this.splits) return;
        rows = await pooled(pool, workplace.pace);
      }
      const scores = await measureFold(evaluator, rows, {
        pace: workplace.pace,
        positive: this.search.positive,
        learner,
      });
      for (const place of places) onScores(place, isPooled ? 0 : split, scores);
      onChange(0);
    };
    const runner = new PlanRunner(workplace, {
      onFinished,
      onFailed: (places, split, problem) => share === 1 && this.fail(places, split, problem),
      onWork: (cost) => onChange(cost * share),
    });
    onChange(0);
    await runner.run(
      this.tasks(isPooled ? this.splits : folds, (split) => wanted(isPooled ? 0 : split), share),
    );
  }
}
