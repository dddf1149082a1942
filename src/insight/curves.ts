// Scores on training rows and on held-out rows, as the rows or the rounds grow.
import { spreadRows } from "../base/collections.ts";
import { Problem } from "../base/problem.ts";
import { formatCount, formatNumber, plural } from "../base/words.ts";
import { judge, leadingScore, metricNamed, usualMetrics } from "../evaluation/judged-rows.ts";
import type { Metric } from "../evaluation/metric.ts";
import { fitPipeline, transformAll } from "../pipeline/pipeline.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { takeRows, type Table } from "../table/table.ts";
import type { Ensemble } from "../trees/ensemble.ts";
import { requireTraining, type Explanation, type Question } from "./explanation.ts";
import type { Lines } from "./figures.ts";
import { sampleOf } from "./samples.ts";
import { shuffledRows } from "../query/draws.ts";

const SHARES = [0.1, 0.2, 0.4, 0.7, 1];
const MOST_TRAINING_ROWS = 50_000;
const SCORED_ROWS = 20_000;
const MOST_ROUNDS_DRAWN = 100;

interface Step {
  x: number;
  training: number;
  heldOut: number;
}

function bothLines(title: string, x: string, metric: Metric, steps: Step[]): Lines {
  const lines = [
    { name: "Training rows", points: steps.map((step) => ({ x: step.x, y: step.training })) },
    { name: "Held-out rows", points: steps.map((step) => ({ x: step.x, y: step.heldOut })) },
  ];
  return { kind: "lines", title, x, y: metric.title, lines };
}

/** The same pipeline, fitted on growing parts of its rows. */
export async function learningCurve(question: Question): Promise<Explanation> {
  const { stages, pace } = question;
  const training = sampleOf(requireTraining(question), MOST_TRAINING_ROWS);
  const rows = sampleOf(question.rows, SCORED_ROWS);
  const { metric } = leadingScore(judge(await transformAll(stages, rows, pace)));
  const scoreOf = async (fitted: FittedStage[], table: Table): Promise<number> =>
    usualMetrics(judge(await transformAll(fitted, sampleOf(table, SCORED_ROWS), pace)))[metric.name] ??
    Number.NaN;
  const order = shuffledRows(training.rowCount, question.seed);
  const steps: Step[] = [];
  const failures: string[] = [];
  for (const share of SHARES) {
    const part = takeRows(training, order.slice(0, Math.ceil(share * order.length)).toSorted());
    try {
      const { fitted } = await fitPipeline(stages, part, question);
      steps.push({
        x: part.rowCount,
        training: await scoreOf(fitted, part),
        heldOut: await scoreOf(fitted, rows),
      });
    } catch (error) {
      if (!(error instanceof Problem) || (share === 1 && steps.length === 0)) throw error;
      failures.push(`With ${plural(part.rowCount, "row")} it failed: ${error.fault.message}`);
    }
    question.onProgress(share);
  }
  const text = [
    "While the held-out score still improves on the right, more rows would help. A wide gap between the lines is over-fitting.",
    ...failures,
  ].join(" ");
  return {
    findings: steps.map(({ x, ...scores }) => ({ trainingRows: x, ...scores })),
    totals: { metric: metric.name },
    figures: [bothLines("Learning curve", "Rows learned from", metric, steps), { kind: "note", text }],
  };
}

export async function lossByRound(question: Question): Promise<Explanation> {
  const { stages, learner, pace } = question;
  const { name, training, family } = learner.definition;
  const rounds = training?.rounds;
  if (!rounds) {
    throw new Problem(
      `Only boosted trees have rounds, and this model is a ${name}.`,
      "Choose another view.",
      {
        fixes: [{ kind: "field", label: "Draw the learning curve", path: ["view"], value: "learning" }],
      },
    );
  }
  const { length } = (learner.model as Ensemble).trees;
  const counts = [...new Set([...spreadRows(length, MOST_ROUNDS_DRAWN).map((round) => round + 1), length])];
  const amountLoss = learner.params.lossType === "absolute" ? "mae" : "rmse";
  const metric = metricNamed(family === "Classification" ? "logLoss" : amountLoss);
  const losses: number[][] = [];
  for (const table of [requireTraining(question), question.rows]) {
    const features = await transformAll(
      stages.slice(0, stages.indexOf(learner)),
      sampleOf(table, SCORED_ROWS),
      pace,
    );
    // Without early stopping's record, each count of trees is read as it is.
    const whole = { ...(learner.model as Ensemble), bestSizes: null };
    const scored = await rounds.transformEach(
      whole,
      counts,
      { ...learner.params, leafCol: "" },
      features,
      pace,
    );
    losses.push(
      scored.map((each) => usualMetrics({ ...judge(each), scores: undefined })[metric.name] ?? Number.NaN),
    );
  }
  const steps = counts.map((x, place) => ({ x, training: losses[0][place], heldOut: losses[1][place] }));
  const best = steps.reduce((lowest, step) => (step.heldOut < lowest.heldOut ? step : lowest));
  const verdict =
    best.x === length ? "More rounds may lower it further." : "Later rounds only fit the training rows.";
  const text = `The held-out ${metric.title} is lowest, ${formatNumber(best.heldOut)}, after ${formatCount(best.x)} of ${plural(length, "round")}. ${verdict}`;
  return {
    findings: steps.map(({ x, ...scores }) => ({ round: x, ...scores })),
    totals: { metric: metric.name, bestRound: best.x },
    figures: [bothLines("Loss by boosting round", "Trees", metric, steps), { kind: "note", text }],
  };
}
