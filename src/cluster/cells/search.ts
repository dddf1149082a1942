// A fit cell's search on Spark.
import { arisenIn, type Fault } from "../../base/problem.ts";
import type { Stage } from "../../pipeline/stage.ts";
import { call, chain, list, type Code } from "../../pyspark/code.ts";
import { positiveCode, scoredPipeline, scoresLists } from "../../pyspark/evaluators.ts";
import { classColumn, splitsCode } from "../../pyspark/folds.ts";
import type { LabelCoding } from "../../pyspark/labels.ts";
import { sparkStages, type StageGround } from "../../pyspark/repairs.ts";
import { soleLabelIndexer } from "../../pyspark/search-facts.ts";
import { pipelineCode } from "../../pyspark/stages.ts";
import { findField } from "../../table/schema.ts";
import { foldCount } from "../../tuning/folds.ts";
import { settle, type Leaderboard, type Nested } from "../../tuning/leaderboard.ts";
import { outerFolds } from "../../tuning/nested.ts";
import { searchChecks } from "../../tuning/search-checks.ts";
import type { Search } from "../../tuning/search-definition.ts";
import { capWarnings, coldStartWarnings, failureWarnings, hold } from "../../tuning/search.ts";
import { pointIn } from "../../tuning/space.ts";
import { expectedWork } from "../../tuning/strategies.ts";
import type { Running } from "../cell-runner.ts";
import { evaluatorsCode, SparkContest, type SparkGround } from "../spark-contest.ts";
import { tally } from "../tally.ts";

export interface Searching extends Pick<Running, "session" | "parallelism" | "onProgress"> {
  ground: StageGround;
  /** The variable of the training rows. */
  rows: string;
  coding?: LabelCoding;
}

export interface Searched {
  /** The variable of the PipelineModel. */
  variable: string;
  stages: readonly Stage[];
  leaderboard: Leaderboard | null;
  warnings: Fault[];
}

export function fitCode({ program }: StageGround, stages: Code[], rows: string): Code {
  return chain(pipelineCode(program, list(stages)), call("fit", rows));
}

function listingFit({ first }: Search, ground: StageGround, { stages }: Searched, rows: string): Code {
  const codes = sparkStages(stages, ground).flatMap((each) => each.map(({ code }) => code));
  return chain(scoredPipeline(ground.program, list(codes), first), call("fit", rows));
}

async function scoringOf(
  search: Search,
  { session, rows, ground, coding }: Searching,
): Promise<Parameters<typeof evaluatorsCode>[1]> {
  const field = findField(ground.schema, classColumn(search, ground.schema) ?? "");
  const classes = field
    ? (await tally(session, rows, [field])).values.filter(([value]) => value !== null)
    : [];
  const isNamed = !findField(ground.schema, String(search.first.evaluator.params.labelCol));
  const positive = positiveCode(search.positive, isNamed, search.first.stages);
  return { session, positive, coding, hasTwoClasses: classes.length === 2 };
}

async function searchOnce(search: Search, job: Searching): Promise<Searched> {
  const { session, ground, parallelism, onProgress } = job;
  const { program, schema } = ground;
  const { first, fittedOnce } = search;
  const how = search.validation;
  const ahead = first.stages.slice(0, fittedOnce);
  const codesOf = (stages: Stage[]): Code[][] =>
    sparkStages(stages, ground).map((each) => each.map(({ code }) => code));
  const head = await session.define("head", fitCode(ground, codesOf(ahead).flat(), job.rows));
  const rows = await session.define("features", chain(head, call("transform", job.rows)));

  const indexer = soleLabelIndexer(search, schema);
  const classes =
    indexer && (await session.define("classes", chain(codesOf([indexer])[0][0], call("fit", rows))));
  function inFolds(stages: Stage[]): Code[] {
    const codes = codesOf([...ahead, ...stages]).slice(fittedOnce);
    const isIndexer = ({ id, definition }: Stage): boolean =>
      id === indexer?.id && definition === indexer.definition;
    return codes.flatMap((each, place) => (classes && isIndexer(stages[place]) ? [classes] : each));
  }

  const rowCount = "leaveOut" in how ? await session.ask<number>(`${rows}.count()`) : 0;
  // The refit counts as one more.
  const fits = expectedWork(search) * foldCount(how) + 1;
  let done = 0;
  const spark: SparkGround = {
    ...(await scoringOf(search, job)),
    rowCount,
    splits: await session.define(
      "splits",
      splitsCode(how, { program, rows, classes: classColumn(search, schema) }),
    ),
    pipelineOf: (stages) => scoredPipeline(program, list(inFolds(stages)), first),
    parallelism,
    onChange(work) {
      done = Math.min(fits - 1, done + work);
      onProgress({ share: done / fits, leaderboard: contest.board });
    },
  };
  const contest: SparkContest = new SparkContest(search, spark);
  await hold(contest);

  const { board } = contest;
  const warnings = [
    ...(await failureWarnings(contest)),
    ...capWarnings(how, rowCount),
    ...coldStartWarnings(contest),
    ...settle(board, classColumn(search, schema) !== undefined && !how.stratified),
    ...searchChecks(search, board),
  ];
  spark.onChange(fits);
  const winner = contest.stages[board.chosen ?? board.best ?? 0];
  const stages = [`${head}.stages + `, fitCode(ground, inFolds(winner), rows), ".stages"];
  const variable = await session.define("model", call(program.use("pyspark.ml", "PipelineModel"), stages));
  return { variable, stages: [...ahead, ...winner], leaderboard: board, warnings };
}

export async function runSearch(search: Search, job: Searching): Promise<Searched> {
  const { session, ground, onProgress } = job;
  const rounds = 1 + (search.nested ?? 0);
  const searched = await searchOnce(search, {
    ...job,
    onProgress: (progress) => onProgress({ ...progress, share: progress.share / rounds }),
  });
  const leaderboard = searched.leaderboard as Leaderboard;
  if (!search.nested) return searched;

  const folding = { program: ground.program, rows: job.rows, classes: classColumn(search, ground.schema) };
  const splits = await session.define("outer", splitsCode(outerFolds(search), folding));
  const scoring = await scoringOf(search, job);
  const nested: Nested = { scores: [], winners: [], features: [] };
  for (let fold = 0; fold < search.nested; fold++) {
    try {
      const report: Searching["onProgress"] = ({ share }) =>
        onProgress({ share: (1 + fold + share) / rounds, leaderboard });
      const inner = await searchOnce(
        { ...search, choice: undefined },
        { ...job, rows: `${splits}[${fold}][0]`, onProgress: report },
      );
      const { candidates, best, metric } = inner.leaderboard as Leaderboard;
      const winner = candidates[best ?? 0];
      // Lists leave out what the training rows have, which the plain model does not know.
      const model = scoresLists(search.first)
        ? listingFit(search, ground, inner, `${splits}[${fold}][0]`)
        : inner.variable;
      const scored = chain(model, call("transform", `${splits}[${fold}][1]`));
      const question = session.library(
        "fitting",
        "measure",
        scored,
        evaluatorsCode(search.resolve(winner), scoring),
      );
      nested.scores.push((await session.ask<Record<string, number>>(question))[metric.name]);
      nested.winners.push(pointIn(winner, winner.params));
    } catch (error) {
      throw arisenIn(`In outer fold ${fold + 1} of ${search.nested}`, error);
    }
  }
  leaderboard.nested = nested;
  return searched;
}
