// A fit cell's search, as one of Spark's tuners.
import type { Evaluator } from "../../evaluation/evaluators.ts";
import { findField } from "../../table/schema.ts";
import { foldCount } from "../../tuning/folds.ts";
import { outerFolds } from "../../tuning/nested.ts";
import { call, chain, comprehension, float, keywords, list, literal, statement, type Code } from "../code.ts";
import { evaluatorCode, positiveCode, scoresLists } from "../evaluators.ts";
import { classColumn, dealtCode, FOLD_COLUMN, splitsCode, type FoldGround } from "../folds.ts";
import type { LabelCoding } from "../labels.ts";
import { sparkStages } from "../repairs.ts";
import { sharedEvaluator, soleLabelIndexer } from "../search-facts.ts";
import { pipelineCode, setter } from "../stages.ts";
import { writeParamMaps } from "./param-maps.ts";
import type { SearchSheet } from "./search-sheet.ts";

interface Tuner {
  code: Code;
  /** Set where it needs the rows with their fold numbers. */
  rows?: Code;
  /** The attribute of its model that has the candidates' scores. */
  scores: "avgMetrics" | "validationMetrics";
}

/** Fits what comes ahead of the folds. Gives the variables of that model, and of the rows after it. */
function writeHead(sheet: SearchSheet, rows: string): { model?: string; rows: string } {
  const { search, ground } = sheet;
  const all = sparkStages(search.first.stages, ground);
  const indexer = soleLabelIndexer(search, ground.schema);
  if (indexer) {
    const [estimator] = sheet.variablesOf(all[search.first.stages.indexOf(indexer)]);
    sheet.explain("Fitted on all rows, so that every fold has the same classes.");
    sheet.fittedAhead.set(estimator, sheet.define("classes", chain(estimator, call("fit", rows))));
  }
  if (search.fittedOnce === 0) return { rows };
  const stages = list(sheet.variablesOf(all.slice(0, search.fittedOnce).flat()));
  const model = sheet.define("head", chain(pipelineCode(ground.program, stages), call("fit", rows)));
  return { model, rows: sheet.define("features", chain(model, call("transform", rows))) };
}

function writeEvaluator(sheet: SearchSheet, coding: LabelCoding | undefined): string {
  const { search, ground } = sheet;
  const evaluator = sharedEvaluator(search, ground.schema) as Evaluator;
  const { labelCol, rawPredictionCol } = evaluator.params;
  const isNamed = !findField(ground.schema, String(labelCol));
  const positive = positiveCode(search.positive, isNamed, search.first.stages);
  if (rawPredictionCol !== evaluator.definition.params.rawPredictionCol?.default)
    sheet.explain(`The rows are ranked by ${String(rawPredictionCol)}, and not by Spark's default.`);
  return sheet.define("evaluator", evaluatorCode(ground.program, evaluator, { positive, coding }));
}

function tunerOf({ search }: SearchSheet, folding: FoldGround, settings: Record<string, Code>): Tuner {
  const { program } = folding;
  const how = search.validation;
  const make = (maker: string, more: Record<string, Code | undefined>): Code =>
    call(maker, ...keywords({ ...settings, ...more, seed: literal(how.seed) }));
  const isDealt = how.stratified === true || how.groupCol !== undefined;
  const isOneRound = (how.repeats ?? 1) === 1 && how.timeCol === undefined;

  if (isOneRound && "trainRatio" in how && !isDealt) {
    const maker = program.use("pyspark.ml.tuning", "TrainValidationSplit");
    return { code: make(maker, { trainRatio: float(how.trainRatio) }), scores: "validationMetrics" };
  }
  // In a nested search, the folds are dealt anew in each outer one.
  if (isOneRound && "numFolds" in how && !(isDealt && search.nested)) {
    const column = isDealt ? FOLD_COLUMN : how.foldCol;
    const foldCol = column === undefined ? undefined : program.column(column);
    const code = make(program.use("pyspark.ml.tuning", "CrossValidator"), {
      numFolds: literal(how.numFolds),
      foldCol,
    });
    return { code, rows: dealtCode(how, folding), scores: "avgMetrics" };
  }
  const validator =
    "leaveOut" in how
      ? make(program.helper("PooledValidator"), {})
      : make(program.helper("SplitValidator"), { numFolds: literal(foldCount(how)) });
  const splitter = ["lambda training: ", splitsCode(how, { ...folding, rows: "training" })];
  return { code: chain(validator, setter("splitter", splitter)), scores: "avgMetrics" };
}

function writeNested(sheet: SearchSheet, folding: FoldGround, tuner: string, evaluator: string): void {
  const splits = splitsCode(outerFolds(sheet.search), folding);
  const scored = chain(tuner, call("fit", "training"), call("transform", "validation"));
  const each = comprehension("[]", call(`${evaluator}.evaluate`, scored), [
    "for training, validation in ",
    splits,
  ]);
  const scores = sheet.define("nested", each);
  sheet.statements.push(statement(call("print", literal(`${sheet.cell.name}, outer folds:`), scores)));
}

/** Gives the code of the PipelineModel. */
export function writeSearch(sheet: SearchSheet, rows: string, coding: LabelCoding | undefined): Code {
  const { cell, search, ground } = sheet;
  const { program } = ground;
  const head = writeHead(sheet, rows);
  const { pipeline, maps, names, choice } = writeParamMaps(sheet);
  const evaluator = writeEvaluator(sheet, coding);
  const folding = { program, rows: head.rows, classes: classColumn(search, ground.schema) };
  const made = tunerOf(sheet, folding, { estimator: pipeline, estimatorParamMaps: maps, evaluator });
  const tuner = sheet.define("tuner", made.code);
  const tuned = sheet.define(
    "search",
    chain(tuner, call("fit", made.rows ? sheet.define("folds", made.rows) : head.rows)),
  );

  const ofRivals = search.spaces.length > 1 ? ['if param.name != "stages"'] : [];
  const words = names
    ? "candidate"
    : comprehension("{}", "param.name: value", "for param, value in candidate.items()", ...ofRivals);
  sheet.statements.push(
    statement(["for candidate, score in ", call("zip", names ?? maps, `${tuned}.${made.scores}`), ":"]),
    statement(call("print", literal(`${cell.name}:`), words, "float(score)"), 1),
  );
  if (search.nested) writeNested(sheet, folding, tuner, evaluator);
  if (choice) sheet.explain("This candidate was chosen in place of the winner.");
  const winner = choice ? chain(pipeline, call("fit", head.rows, choice)) : `${tuned}.bestModel`;
  const best = scoresLists(search.first) ? [winner, ".recommender"] : winner;
  return head.model
    ? call(program.use("pyspark.ml", "PipelineModel"), [`${head.model}.stages + `, best, ".stages"])
    : best;
}
