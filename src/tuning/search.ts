import { sum } from "../base/collections.ts";
import { Problem, toFault, type Fault } from "../base/problem.ts";
import { formatCount, plural } from "../base/words.ts";
import { fitPipeline, type Workplace } from "../pipeline/pipeline.ts";
import type { FittedStage, Stage } from "../pipeline/stage.ts";
import { unseenRows } from "../stages/recommendation/recommender.ts";
import { groupRows } from "../stats/groups.ts";
import { columnOf, type Table } from "../table/table.ts";
import { withBinsForAllRows } from "./bins-needed.ts";
import type { Contest, Memory } from "./contest.ts";
import {
  foldsOf,
  MOST_LEFT_OUT_SPLITS,
  splitCount,
  trainingShare,
  waysToLeaveOut,
  type Fold,
  type Validation,
} from "./folds.ts";
import { knownClasses, rareClassWarnings, type KnownClasses } from "./known-classes.ts";
import { settle, type Leaderboard } from "./leaderboard.ts";
import { outerFolds, scoreNested } from "./nested.ts";
import { searchChecks } from "./search-checks.ts";
import { learnerCosts } from "./search-cost.ts";
import type { Search } from "./search-definition.ts";
import { isSamePoint } from "./space.ts";
import { expectedWork, STRATEGIES } from "./strategies.ts";
import { TableContest } from "./table-contest.ts";

export interface SearchProgress {
  /** Of all the work, from 0 to 1. */
  share: number;
  /** Absent until it has a candidate. */
  leaderboard?: Leaderboard;
}

interface Searched {
  fitted: FittedStage[];
  leaderboard: Leaderboard;
  warnings: Fault[];
}

async function makeFolds(
  { table, column }: KnownClasses,
  how: Validation,
  { pace }: Workplace,
): Promise<(index: number) => Fold> {
  if (how.stratified && column === undefined) {
    throw new Problem(
      "Stratified folds need a classifier whose classes are a column of the rows.",
      "Derive that column in a Table cell, or use plain folds.",
      {
        fixes: [
          { kind: "field", label: "Use plain folds", path: ["search", "stratified"], value: undefined },
        ],
      },
    );
  }
  const grouping = how.stratified ? column : how.groupCol;
  return foldsOf(
    table,
    how,
    grouping === undefined ? undefined : await groupRows([columnOf(table, grouping)], table.rowCount, pace),
  );
}

export function coldStartWarnings({ coldSplits }: Contest): Fault[] {
  const splits = [...coldSplits.values()];
  const dropped = sum(splits.map((split) => split.dropped));
  if (dropped === 0) return [];
  return [
    {
      message: `In the folds, ${unseenRows(dropped, sum(splits.map(({ given }) => given)))}.`,
      advice: 'The scores leave those out, since coldStartStrategy is "drop".',
    },
  ];
}

export function capWarnings(how: Validation, rowCount: number): Fault[] {
  if (!("leaveOut" in how) || waysToLeaveOut(rowCount, how.leaveOut) <= MOST_LEFT_OUT_SPLITS) return [];
  const most = formatCount(MOST_LEFT_OUT_SPLITS);
  return [
    {
      message:
        `There are more than ${most} ways to leave ${how.leaveOut} of ${plural(rowCount, "row")} out, ` +
        `and each costs a fit, so ${most} were drawn at random.`,
      advice: "Plain folds use every row, in less time.",
      fixes: [{ kind: "field", label: "Use plain folds", path: ["search", "leaveOut"], value: undefined }],
    },
  ];
}

/** The first failure as a warning. It is thrown where it leaves nothing to fit. */
export async function failureWarnings(
  { faults, board, stages }: Contest,
  explain: (problem: Problem, failed: Stage[][]) => unknown = (problem) => problem,
): Promise<Fault[]> {
  if (faults.size === 0) return [];
  const [first] = faults.values();
  const ofChosen = faults.get(board.chosen ?? -1);
  const failed = [...faults.keys()].map((place) => stages[place]);
  const error = await explain(Problem.from(ofChosen ?? first), failed);
  const hasFinisher = board.candidates.some(
    ({ mean, error: reason }) => mean !== null && reason === undefined,
  );
  if (ofChosen || !hasFinisher || !(error instanceof Problem)) throw error;
  const fault = toFault(error);
  return [
    { ...fault, message: `${faults.size} of ${plural(stages.length, "candidate")} failed. ${fault.message}` },
  ];
}

/** Runs the strategy, and scores the candidate that was chosen by hand if that did not. */
export async function hold(contest: Contest): Promise<void> {
  const { strategy, choice } = contest.search;
  await STRATEGIES[strategy].run(contest);
  if (!choice) return;
  const known = contest.board.candidates.findIndex((standing) => isSamePoint(standing, choice));
  contest.board.chosen = known < 0 ? contest.enter(choice) : known;
  await contest.score([contest.board.chosen]);
}

async function searchOnce(
  search: Search,
  input: Table,
  workplace: Workplace,
  onProgress: (progress: SearchProgress) => void,
  memory?: Memory,
): Promise<Searched> {
  const { first, fittedOnce, validation, budget } = search;
  onProgress({ share: 0 });
  const head = await fitPipeline(first.stages.slice(0, fittedOnce), input, workplace);
  const table = await head.outputRows();
  const known = await knownClasses(first.stages.slice(fittedOnce), table, workplace);
  const foldAt = await makeFolds(known, validation, workplace);

  // Until the winner is known, its refit is taken to cost what the dearest candidate would.
  const costs = learnerCosts(search);
  const splits = splitCount(validation, table.rowCount);
  const searchCost = splits * sum(costs.map(({ perSplit }) => perSplit)) || 1;
  const refitCost = Math.max(...costs.map(({ dearest }) => dearest)) / trainingShare(validation);
  let spent = 0;
  function report(searchShare: number, refitShare = 0): void {
    const share = (Math.min(1, searchShare) * searchCost + refitShare * refitCost) / (searchCost + refitCost);
    onProgress({ share, leaderboard: contest.board });
  }
  function onChange(cost: number): void {
    spent += cost;
    const spared = (contest.board.reused ?? 0) / (splits * expectedWork(search));
    report(Math.max(spent / searchCost + spared, contest.seconds / (budget.maxSeconds ?? Infinity)));
  }
  const contest: Contest = new TableContest(search, {
    rowCount: table.rowCount,
    foldAt,
    workplace,
    memory,
    onChange,
  });
  await hold(contest);

  const { board } = contest;
  const warnings = [
    ...(await failureWarnings(contest, (problem, failed) =>
      withBinsForAllRows(problem, failed, table, workplace),
    )),
    ...(known.classes
      ? rareClassWarnings(known.classes, "numFolds" in validation ? validation.numFolds : 1)
      : []),
    ...capWarnings(validation, table.rowCount),
    ...coldStartWarnings(contest),
    ...settle(board, known.column !== undefined && !validation.stratified),
    ...searchChecks(search, board),
  ];
  report(1);
  const tail = await fitPipeline(contest.stages[board.chosen ?? board.best ?? 0], table, workplace, (share) =>
    report(1, share),
  );
  return { fitted: [...head.fitted, ...tail.fitted], leaderboard: board, warnings };
}

/** Scores candidates on folds as the strategy says, then fits the winner on all rows. */
export async function runSearch(
  search: Search,
  input: Table,
  workplace: Workplace,
  onProgress: (progress: SearchProgress) => void,
  memory?: Memory,
): Promise<Searched> {
  const rounds = 1 + (search.nested ?? 0);
  const searched = await searchOnce(
    search,
    input,
    workplace,
    (progress) => onProgress({ ...progress, share: progress.share / rounds }),
    memory,
  );
  if (!search.nested) return searched;

  const { leaderboard } = searched;
  const outer = outerFolds(search);
  const foldAt = await makeFolds(await knownClasses(search.first.stages, input, workplace), outer, workplace);
  leaderboard.nested = await scoreNested(search, foldAt, workplace, (rows, fold) =>
    searchOnce({ ...search, choice: undefined }, rows, workplace, ({ share }) =>
      onProgress({ share: (1 + fold + share) / rounds, leaderboard }),
    ),
  );
  return searched;
}
