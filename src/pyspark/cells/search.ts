// A fit cell's search, as one of Spark's tuners.
import { sameJson } from "../../base/collections.ts";
import { attempt } from "../../base/problem.ts";
import type { Cell } from "../../cells/cell-type.ts";
import { checkEvaluator } from "../../cells/search-evaluator.ts";
import { lastClassifier } from "../../cells/threshold.ts";
import type { Evaluator } from "../../evaluation/evaluators.ts";
import { namesColumn } from "../../pipeline/inner-stage.ts";
import { schemaAfterAll } from "../../pipeline/pipeline.ts";
import type { Stage, StageSpec } from "../../pipeline/stage.ts";
import { findField, type Schema } from "../../table/schema.ts";
import { foldCount } from "../../tuning/folds.ts";
import { firstCandidate, parseGridKey } from "../../tuning/grid.ts";
import { labelIndexer } from "../../tuning/known-classes.ts";
import { outerFolds } from "../../tuning/nested.ts";
import { pointWords } from "../../tuning/search-checks.ts";
import type { Candidate, Search } from "../../tuning/search-definition.ts";
import { gridOf, pointIn, type Axis } from "../../tuning/space.ts";
import { followsScores, listCandidates } from "../candidates.ts";
import type { Writing } from "../cell-writer.ts";
import {
  assign,
  call,
  chain,
  comment,
  comprehension,
  dict,
  float,
  keywords,
  list,
  literal,
  statement,
  type Code,
} from "../code.ts";
import { evaluatorCode, positiveCode } from "../evaluators.ts";
import { classColumn, dealtCode, FOLD_COLUMN, splitsCode, type Folding } from "../folds.ts";
import type { LabelCoding } from "../labels.ts";
import {
  pipelineCode,
  setter,
  sparkStages,
  valueCode,
  type SparkStage,
  type StageGround,
} from "../stages.ts";
import { defineStages, stageVariable } from "./pipeline.ts";

interface Searching {
  cell: Cell;
  search: Search;
  writing: Writing;
  ground: StageGround;
  /** The variables of the training rows, and of the model to come. */
  rows: string;
  variable: string;
  coding?: LabelCoding;
}

const firstOfEach = ({ spaces, resolve }: Search): Candidate[] =>
  spaces.flatMap(
    (space) => attempt(() => resolve(pointIn(space, firstCandidate(gridOf(space))))).value ?? [],
  );

/** One that can score every rival. Probabilities rank the rows of any model, where raw scores may not. */
export function sharedEvaluator(search: Search, schema: Schema | undefined): Evaluator | undefined {
  const rivals = [search.first, ...firstOfEach(search)];
  const byProbability = rivals.find(
    ({ evaluator, stages }) =>
      evaluator.params.rawPredictionCol === lastClassifier(stages)?.params.probabilityCol,
  );
  const { evaluator } = byProbability ?? search.first;
  const fits = ({ stages }: Candidate): boolean =>
    !schema || !attempt(() => checkEvaluator(evaluator, schemaAfterAll(stages, schema))).fault;
  return rivals.every(fits) ? evaluator : undefined;
}

/** The indexer that makes nothing but the label. Fitted once, it gives every fold the same classes. */
export function soleLabelIndexer(
  { first: { stages }, fittedOnce, spaces }: Search,
  schema: Schema,
): Stage | undefined {
  const inFolds = stages.slice(fittedOnce);
  const found = labelIndexer(inFolds, String(lastClassifier(stages)?.params.labelCol));
  const stage = inFolds.find(({ id }) => id === found?.id);
  const isSwept = spaces.some(({ axes }) => axes.some(({ key }) => parseGridKey(key).stageId === found?.id));
  const isSole = stage !== undefined && [stage.params.inputCols ?? ""].flat().length === 1;
  return isSole && !isSwept && findField(schema, String(found?.params.inputCol)) ? stage : undefined;
}

/** Whether Spark can be given the value as it stands. */
function isPlain({ key, param }: Axis): boolean {
  const isRepaired = !param || namesColumn(param) || param.kind === "stage" || param.kind === "sizes";
  return !isRepaired && !parseGridKey(key).param.includes(".");
}

class SearchWriter {
  readonly statements: string[] = [];
  /** By the variable of an estimator: the variable of its model, where that is fitted ahead of the folds. */
  private readonly fittedAhead = new Map<string, string>();

  constructor(private readonly job: Searching) {}

  private define(part: string, value: Code): string {
    const variable = this.job.writing.program.variable(this.job.cell.name, part);
    this.statements.push(assign(variable, value));
    return variable;
  }

  private variablesOf(stages: SparkStage[]): string[] {
    const { statements, variables } = defineStages(this.job.writing, stages);
    this.statements.push(...statements);
    return variables.map((variable) => this.fittedAhead.get(variable) ?? variable);
  }

  /** The stages as the pipeline cell has them, where the candidate differs from those only in what is swept. */
  private baseOf({ stages, params }: Candidate): SparkStage[][] {
    const { writing, ground } = this.job;
    const specs = writing.shapes.pipeline as readonly StageSpec[];
    const swept = Object.keys(params).map(parseGridKey);
    const unswept = stages.map((stage, place): Stage => {
      const own = swept.filter(({ stageId }) => stageId === stage.id);
      const values = own.map(({ param }) => [
        param,
        specs[place].params?.[param] ?? stage.definition.params[param].default,
      ]);
      return { ...stage, params: { ...stage.params, ...Object.fromEntries(values) } };
    });
    const [bases, firsts] = [unswept, stages].map((each) => sparkStages(each, ground));
    return bases.map((base, place) =>
      base.every((stage) => stageVariable(writing, stage)) ? base : firsts[place],
    );
  }

  /** The pipeline to tune, and the param maps of its candidates. */
  candidates(inFolds: number): { pipeline: string; maps: string; choice?: Code } {
    const { cell, search, writing, ground } = this.job;
    const { program } = writing;
    const { spaces, first, choice } = search;
    const areAllPlain = spaces.length === 1 && spaces[0].axes.every(isPlain);
    const base = (areAllPlain ? this.baseOf(first) : sparkStages(first.stages, ground)).slice(inFolds).flat();
    const variables = this.variablesOf(base);
    const pipeline = this.define("pipeline", pipelineCode(program, list(variables)));
    const paramOf = (key: string): string => {
      const { stageId, param } = parseGridKey(key);
      return `${variables[base.findIndex(({ id }) => id === stageId)]}.${param}`;
    };
    const valueOf = ({ key, param }: Axis, value: unknown): Code => {
      const { stageId, param: name } = parseGridKey(key);
      const candidate = attempt(() => search.resolve({ params: { ...first.params, [key]: value } })).value;
      const taken = candidate?.stages.find(({ id }) => id === stageId)?.params[name] ?? value;
      return param ? valueCode(program, name, param, taken) : literal(taken);
    };
    const mapOf = ({ params, stages }: Candidate): Code => {
      if (areAllPlain)
        return dict(spaces[0].axes.map((axis) => [paramOf(axis.key), valueOf(axis, params[axis.key])]));
      const own = sparkStages(stages, ground).slice(inFolds).flat();
      const codes = own.map((stage) =>
        stageVariable(writing, stage) ? this.variablesOf([stage])[0] : stage.code,
      );
      return dict([[`${pipeline}.stages`, list(codes)]]);
    };

    const { points, origin } = listCandidates(
      search,
      (followsScores(cell) && writing.ownModel?.search) || undefined,
    );
    const sound = points.flatMap((point) => attempt(() => search.resolve(point)).value ?? []);
    if (origin) this.statements.push(comment(origin));
    if (sound.length < points.length)
      this.statements.push(comment("Candidates whose params do not go together are left out."));
    const isGrid = areAllPlain && !origin && sound.length === points.length;
    const sweeps = spaces[0].axes.map((axis) =>
      call(
        "addGrid",
        isGrid ? paramOf(axis.key) : "",
        list(isGrid ? axis.values.map((value) => valueOf(axis, value)) : []),
      ),
    );
    const maps = isGrid
      ? this.define(
          "grid",
          chain(call(program.use("pyspark.ml.tuning", "ParamGridBuilder")), ...sweeps, call("build")),
        )
      : this.define("candidates", list(sound.map(mapOf)));
    this.names = areAllPlain ? undefined : this.define("names", literal(sound.map(pointWords)));
    return { pipeline, maps, choice: choice && mapOf(search.resolve(choice)) };
  }

  /** The variable of the candidates' names, where their param maps do not tell them apart in a few words. */
  names?: string;

  /** Gives the fitted stages ahead of the folds, and the rows after them. */
  head(): { model?: string; rows: string } {
    const { search, writing, ground, rows } = this.job;
    const all = sparkStages(search.first.stages, ground);
    const indexer = soleLabelIndexer(search, ground.schema);
    if (indexer) {
      const [estimator] = this.variablesOf(all[search.first.stages.indexOf(indexer)]);
      this.statements.push(comment("Fitted on all rows, so that every fold has the same classes."));
      this.fittedAhead.set(estimator, this.define("classes", chain(estimator, call("fit", rows))));
    }
    if (search.fittedOnce === 0) return { rows };
    const stages = list(this.variablesOf(all.slice(0, search.fittedOnce).flat()));
    const model = this.define("head", chain(pipelineCode(writing.program, stages), call("fit", rows)));
    return { model, rows: this.define("features", chain(model, call("transform", rows))) };
  }

  /** The tuner, and the rows to fit it to. */
  tuner(rows: string, settings: Record<string, Code>): { tuner: string; rows: Code } {
    const { search, writing, ground } = this.job;
    const { program } = writing;
    const how = search.validation as Folding;
    const folding = { program, rows, classes: classColumn(search, ground.schema) };
    const make = (name: string, more: Record<string, Code | undefined>): Code =>
      call(name, ...keywords({ ...settings, ...more }));
    const ofSpark = (name: string): string => program.use("pyspark.ml.tuning", name);
    const isDealt = how.stratified === true || how.groupCol !== undefined;
    const isOneRound = (how.repeats ?? 1) === 1 && how.timeCol === undefined;
    const [numFolds, seed] = [foldCount(how), how.seed].map(literal);

    if (isOneRound && "trainRatio" in how && !isDealt)
      return {
        tuner: this.define(
          "tuner",
          make(ofSpark("TrainValidationSplit"), { trainRatio: float(how.trainRatio), seed }),
        ),
        rows,
      };
    if (isOneRound && "numFolds" in how && !(isDealt && search.nested)) {
      const column = isDealt ? FOLD_COLUMN : how.foldCol;
      const foldCol = column === undefined ? undefined : program.column(column);
      const tuner = this.define("tuner", make(ofSpark("CrossValidator"), { numFolds, foldCol, seed }));
      return { tuner, rows: isDealt ? this.define("folds", dealtCode(how, folding) as Code) : rows };
    }
    const splitter = ["lambda training: ", splitsCode(how, { ...folding, rows: "training" })];
    const validator = make(program.helper("SplitValidator"), { numFolds, seed });
    return { tuner: this.define("tuner", chain(validator, setter("splitter", splitter))), rows };
  }

  private nested(tuner: string, rows: string, evaluator: string): void {
    const { cell, search, writing, ground } = this.job;
    const splits = splitsCode(outerFolds(search), {
      program: writing.program,
      rows,
      classes: classColumn(search, ground.schema),
    });
    const score = call(
      `${evaluator}.evaluate`,
      chain(tuner, call("fit", "training"), call("transform", "validation")),
    );
    const scores = this.define(
      "nested",
      comprehension("[]", score, ["for training, validation in ", splits]),
    );
    this.statements.push(statement(call("print", literal(`${cell.name}, outer folds:`), scores)));
  }

  write(): string[] {
    const { cell, search, writing, ground, variable, coding } = this.job;
    const { program } = writing;
    const head = this.head();
    const { pipeline, maps, choice } = this.candidates(search.fittedOnce);
    const shared = sharedEvaluator(search, ground.schema) as Evaluator;
    const isNamed = !findField(ground.schema, String(shared.params.labelCol));
    const positive = search.positive === undefined ? undefined : positiveCode(search.positive, isNamed);
    if (!sameJson(shared.params.rawPredictionCol, shared.definition.params.rawPredictionCol?.default))
      this.statements.push(
        comment(
          `The rows are ranked by ${String(shared.params.rawPredictionCol)}, and not by Spark's default.`,
        ),
      );
    const evaluator = this.define("evaluator", evaluatorCode(program, shared, { positive, coding }));
    const { tuner, rows } = this.tuner(head.rows, {
      estimator: pipeline,
      estimatorParamMaps: maps,
      evaluator,
    });
    const tuned = this.define("search", chain(tuner, call("fit", rows)));

    const isOneSplit = this.statements.some((line) => line.startsWith(`${tuner} = TrainValidationSplit`));
    const words = this.names ? "candidate" : "{param.name: value for param, value in candidate.items()}";
    this.statements.push(
      statement([
        "for candidate, score in ",
        call("zip", this.names ?? maps, `${tuned}.${isOneSplit ? "validationMetrics" : "avgMetrics"}`),
        ":",
      ]),
      statement(call("print", literal(`${cell.name}:`), words, "float(score)"), 1),
    );
    if (search.nested) this.nested(tuner, head.rows, evaluator);
    if (choice) this.statements.push(comment("This candidate was chosen in place of the winner."));
    const best = choice ? chain(pipeline, call("fit", head.rows, choice)) : `${tuned}.bestModel`;
    const joined = (): Code =>
      call(program.use("pyspark.ml", "PipelineModel"), [`${head.model}.stages + `, best, ".stages"]);
    return [...this.statements, assign(variable, head.model ? joined() : best)];
  }
}

export function writeSearch(job: Searching): string[] {
  return new SearchWriter(job).write();
}
