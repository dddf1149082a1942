import { groupBy, rowsWhere } from "../base/collections.ts";
import { arisenIn } from "../base/problem.ts";
import type { Workplace } from "../pipeline/pipeline.ts";
import { drawsFor } from "../query/draws.ts";
import { asRecommender } from "../stages/recommendation/top-picks.ts";
import { selectColumns, takeRows, type Table } from "../table/table.ts";
import { Contest, type Ground, type Heat } from "./contest.ts";
import type { Fold } from "./folds.ts";
import { measureFold, pooled, scoredColumns } from "./measure-fold.ts";
import { planSearch } from "./plan.ts";
import { PlanRunner, type Learner, type Task } from "./run-plan.ts";
import type { Search } from "./search-definition.ts";

interface TableGround extends Ground {
  foldAt(index: number): Fold;
  workplace: Workplace;
}

/** A contest on rows that are at hand, with the fits on the pool. */
export class TableContest extends Contest {
  constructor(
    search: Search,
    private readonly tables: TableGround,
  ) {
    super(search, tables);
  }

  private rowsOf(split: number, share: number): Fold {
    try {
      const fold = this.tables.foldAt(split);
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

  protected async fit({ folds, wanted, share, onScores }: Heat): Promise<void> {
    const { workplace, onChange } = this.tables;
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
