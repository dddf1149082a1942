// A search whose fits are Spark's. The strategies, and so the candidates, are those of a search in Kindling.
import { Problem } from "../base/problem.ts";
import { lastClassifier } from "../cells/threshold.ts";
import { binaryEvaluator } from "../evaluation/binary-evaluator.ts";
import type { EvaluatorDefinition } from "../evaluation/evaluators.ts";
import { multiclassEvaluator } from "../evaluation/multiclass-evaluator.ts";
import type { Values } from "../pipeline/params.ts";
import type { Stage } from "../pipeline/stage.ts";
import { dict, float, keywords, literal, tuple, type Code } from "../pyspark/code.ts";
import { evaluatorCode, searchEvaluator } from "../pyspark/evaluators.ts";
import type { LabelCoding } from "../pyspark/labels.ts";
import { Contest, type Ground, type Heat } from "../tuning/contest.ts";
import type { Candidate, Search } from "../tuning/search-definition.ts";
import type { Session } from "./session.ts";

export interface SparkGround extends Ground {
  session: Session;
  /** The variable of the list of splits. */
  splits: string;
  pipelineOf(stages: Stage[]): Code;
  parallelism: number;
  positive?: Code;
  coding?: LabelCoding;
  hasTwoClasses: boolean;
}

type Scored = { place: number } & (
  { scores: Record<string, number>; given: number; kept: number } | { error: string }
);

/** By metric. The first decides, and the rest are those that a search in Kindling lists beside it. */
export function evaluatorsCode(
  candidate: Candidate,
  {
    session,
    positive,
    coding,
    hasTwoClasses,
  }: Pick<SparkGround, "session" | "positive" | "coding" | "hasTwoClasses">,
): Code {
  const evaluator = searchEvaluator(candidate);
  const { labelCol, weightCol } = evaluator.params;
  const all = new Map<string, [EvaluatorDefinition, Values]>([
    [evaluator.metric.name, [evaluator.definition, evaluator.params]],
  ]);
  function add(definition: EvaluatorDefinition, params: Values, names: string[]): void {
    for (const metricName of names.filter((name) => !all.has(name)))
      all.set(metricName, [definition, { ...params, metricName }]);
  }
  if (evaluator.definition.task === "regression")
    add(evaluator.definition, evaluator.params, ["rmse", "mae", "r2"]);
  if (evaluator.definition.task === "ranking")
    add(
      evaluator.definition,
      evaluator.params,
      evaluator.definition.metrics.map(({ name }) => name),
    );
  const classifier = lastClassifier(candidate.stages);
  if (evaluator.definition.task === "classification" && classifier) {
    const { predictionCol, probabilityCol, rawPredictionCol } = classifier.params;
    const scoring = { labelCol, weightCol, rawPredictionCol: probabilityCol || rawPredictionCol, numBins: 0 };
    if (hasTwoClasses && scoring.rawPredictionCol)
      add(binaryEvaluator, scoring, ["areaUnderROC", "areaUnderPR"]);
    add(multiclassEvaluator, { labelCol, weightCol, predictionCol }, ["accuracy", "f1"]);
    if (probabilityCol)
      add(multiclassEvaluator, { labelCol, weightCol, predictionCol, probabilityCol }, ["logLoss"]);
  }
  return dict(
    [...all].map(([name, [definition, params]]) => [
      literal(name),
      evaluatorCode(session.program, { definition, params }, { positive, coding }),
    ]),
  );
}

export class SparkContest extends Contest {
  constructor(
    search: Search,
    private readonly spark: SparkGround,
  ) {
    super(search, spark);
  }

  protected async fit({ folds, wanted, share, onScores }: Heat): Promise<void> {
    const { session, splits, pipelineOf, parallelism, onChange } = this.spark;
    const isPooled = "leaveOut" in this.search.validation;
    onChange(0);
    for (let split = 0; split < folds; split++) {
      const places = wanted(split).filter((place) => !this.faults.has(place));
      if (places.length === 0) continue;
      const entries = places.map((place): [Code, Code] => [
        literal(place),
        tuple(pipelineOf(this.stages[place]), evaluatorsCode(this.candidates[place], this.spark)),
      ]);
      const settings = keywords({
        share: float(share),
        seed: literal(this.search.strategySeed + 1),
        parallelism: literal(parallelism),
        pool: isPooled ? session.program.helper("pooled_predictions") : undefined,
      });
      const question = session.library(
        "fitting",
        "score_all",
        isPooled ? splits : `[${splits}[${split}]]`,
        dict(entries),
        "emit",
        ...settings,
      );
      await session.ask(question, (scored: Scored) => {
        this.board.fits = (this.board.fits ?? 0) + share * (isPooled ? this.splits : 1);
        if ("scores" in scored) {
          const { [this.board.metric.name]: value, ...others } = scored.scores;
          if (
            share === 1 &&
            !isPooled &&
            this.stages[scored.place].at(-1)?.definition.family === "Recommendation"
          )
            this.coldSplits.set(split, { given: scored.given, dropped: scored.given - scored.kept });
          onScores(scored.place, split, { value, others });
        } else if (share === 1) {
          this.fail(
            [scored.place],
            split,
            new Problem(`Spark failed: ${scored.error}`, session.driver.logAdvice),
          );
        }
        onChange(share);
      });
    }
  }
}
