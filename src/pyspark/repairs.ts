// Where Kindling is kinder than Spark, Spark's pipeline gets a stage or a param that makes it do the same.
import { attempt, type Fault } from "../base/problem.ts";
import { freeName, quote } from "../base/words.ts";
import type { Values } from "../pipeline/params.ts";
import { columnsNamed, schemaAfter } from "../pipeline/pipeline.ts";
import type { Stage } from "../pipeline/stage.ts";
import { pairsOf } from "../stages/feature/column-pairs.ts";
import { pickedBy } from "../stages/feature/vector-slicer.ts";
import { requireStage } from "../stages/registry.ts";
import { findField, namesOfType, type Field, type Schema } from "../table/schema.ts";
import { segmentsOf } from "../table/slots.ts";
import { call, chain, keywords, literal, type Code } from "./code.ts";
import { Program } from "./program.ts";
import { columnList } from "./reading.ts";
import { sqlName } from "./sql.ts";
import { paramCodes, setter, stageCode } from "./stages.ts";

/** One stage of Spark's pipeline. */
export interface SparkStage {
  id: string;
  code: Code;
  /** Set on a stage that the notebook lacks: why it is there. */
  repairs?: string;
  /** The columns that such a stage adds. */
  adds?: string[];
  /** Set on such a stage where Kindling's model needs what it learns. */
  isLearned?: true;
}

export interface StageGround {
  program: Program;
  schema: Schema;
  /** Those of the `doubtfulColumns` that do hold what Spark refuses. */
  unfitColumns?: readonly string[];
}

type Repair = (stage: Stage, ground: StageGround) => SparkStage[];

function own({ id, definition, params }: Stage, { program }: StageGround, changes: Values = {}): SparkStage {
  return { id, code: stageCode(program, definition, { ...params, ...changes }) };
}

function sqlStage({ program }: StageGround, selection: string): Code {
  const maker = program.use("pyspark.ml.feature", "SQLTransformer");
  return call(maker, ...keywords({ statement: literal(`SELECT ${selection} FROM __THIS__`) }));
}

const inSql = ({ program }: StageGround, name: string): string => sqlName(program.columnName(name));
const unused = ({ schema }: StageGround, name: string): string => freeName(name, namesOfType(schema));

const numberedRatings: Repair = (stage, ground) => {
  const { id, params } = stage;
  const { program, schema, unfitColumns = [] } = ground;
  const before: SparkStage[] = [];
  const changes: Values = {};
  if (params.ratingCol === "") {
    const column = unused(ground, "once");
    changes.ratingCol = column;
    const code = sqlStage(ground, `*, 1.0D AS ${column}`);
    before.push({
      id: `${id} ratings`,
      code,
      repairs: "ALS needs ratings, so each row counts as 1.",
      adds: [column],
    });
  }
  const isUnfit = (name: string): boolean =>
    findField(schema, name)?.type === "string" || unfitColumns.includes(name);
  const unfit = ["userCol", "itemCol"].filter((param) => isUnfit(String(params[param])));
  if (unfit.length > 0) {
    const inputCols = unfit.map((param) => String(params[param]));
    const outputCols = inputCols.map((name) => unused(ground, `${name}Number`));
    for (const [place, param] of unfit.entries()) changes[param] = outputCols[place];
    const values = { inputCols, outputCols, stringOrderType: "alphabetAsc", handleInvalid: "keep" };
    const code = stageCode(program, requireStage("StringIndexer"), values);
    const repairs = "ALS takes only 32-bit numbers for ids.";
    before.push({ id: `${id} ids`, code, repairs, adds: outputCols, isLearned: true });
  }
  return [...before, own(stage, ground, changes)];
};

const unmarkedMeans: Repair = (stage, ground) => {
  const names = columnsNamed(stage, (spec) => "gives" in spec).map((name) => inSql(ground, name));
  const amounts = names.map((name) => `${name} + 0.0D AS ${name}`);
  const code = sqlStage(ground, `* EXCEPT (${names.join(", ")}), ${amounts.join(", ")}`);
  const repairs =
    "TargetEncoder marks its means as categories, which trees would misread. A sum loses that mark.";
  return [own(stage, ground), { id: `${stage.id} amounts`, code, repairs }];
};

/** A stage that copies some of a stage's inputs as plain doubles, and the params that make that stage read the copies. */
function plainCopies(
  { id, params }: Stage,
  ground: StageGround,
  names: string[],
  repairs: string,
): [SparkStage, Values] {
  const adds = names.map((name) => unused(ground, `${name}Plain`));
  const sums = names.map((name, place) => `${inSql(ground, name)} + 0.0D AS ${inSql(ground, adds[place])}`);
  const read = pairsOf(params).map(({ input }) => adds[names.indexOf(input)] ?? input);
  return [
    { id: `${id} inputs`, code: sqlStage(ground, `*, ${sums.join(", ")}`), repairs, adds },
    params.inputCols ? { inputCols: read } : { inputCol: read[0] },
  ];
}

const doubledInputs: Repair = (stage, ground) => {
  const inputs = pairsOf(stage.params).map(({ input }) => input);
  const whole = inputs.filter((name) => findField(ground.schema, name)?.type === "integer");
  if (whole.length === 0) return [own(stage, ground)];
  const [copying, changes] = plainCopies(stage, ground, whole, "Binarizer takes no whole numbers.");
  return [copying, own(stage, ground, changes)];
};

const unnamedCategories: Repair = (stage, ground) => {
  const { program, schema, unfitColumns = [] } = ground;
  const inputs = pairsOf(stage.params).map(({ input }) => input);
  const unfit = inputs.filter((name) => unfitColumns.includes(findField(schema, name)?.source ?? name));
  if (unfit.length === 0) return [own(stage, ground)];
  const why = "OneHotEncoder names its slots after the categories, and takes no name that is empty text.";
  const [copying, changes] = plainCopies(stage, ground, unfit, why);
  const settings = keywords(paramCodes(program, stage.definition, { ...stage.params, ...changes }));
  const code = chain(
    call(program.helper("CountedEncoder"), ...settings),
    setter("countedIn", columnList(program, inputs)),
  );
  return [copying, { id: stage.id, code }];
};

const namedSlots: Repair = (stage, ground) => {
  const inputs = stage.params.inputCols as string[];
  const vectors = inputs.filter((name) => findField(ground.schema, name)?.type === "vector");
  const standIns = vectors.map((name) => unused(ground, `${name}Named`));
  const before = vectors.map((name, place) => ({
    id: `${stage.id} ${name}`,
    code: stageCode(ground.program, requireStage("VectorAssembler"), {
      inputCols: [name],
      outputCol: standIns[place],
    }),
    repairs: "Interaction takes only vectors whose slots have names, which an assembler gives them.",
    adds: [standIns[place]],
  }));
  return [
    ...before,
    own(stage, ground, { inputCols: inputs.map((name) => standIns[vectors.indexOf(name)] ?? name) }),
  ];
};

/** Spark has other names for slots. */
const slotsByNumber: Repair = (stage, ground) => {
  const values = stage.params as Parameters<typeof pickedBy>[0];
  const field = findField(ground.schema, values.inputCol);
  const segments = field && segmentsOf(field);
  const names = values.names.map((name) => ground.program.columnName(name));
  return [own(stage, ground, segments ? { indices: pickedBy(values, segments), names: [] } : { names })];
};

/** Spark's predictions do not carry the names of their classes. */
const spelledLabels: Repair = (stage, ground) => {
  const { program, schema } = ground;
  const { id, code } = own(stage, ground);
  const predicts = findField(schema, String(stage.params.inputCol))?.predicts;
  if (predicts?.task !== "classification" || [stage.params.labels ?? []].flat().length > 0)
    return [{ id, code }];
  return [
    {
      id,
      code: call(
        program.helper("ClassNames"),
        code,
        ...keywords({ label: program.column(predicts.labelCol) }),
      ),
    },
  ];
};

const renamedScores: Repair = (stage, ground) => {
  const [scores, prediction] = [stage.params.rawPredictionCol, stage.params.predictionCol].map(String);
  if (scores === "rawPrediction") return [own(stage, ground)];
  const last = inSql(ground, prediction);
  const renamed = scores === "" ? "" : `rawPrediction AS ${inSql(ground, scores)}, `;
  const code = sqlStage(ground, `* EXCEPT (rawPrediction, ${last}), ${renamed}${last}`);
  const repairs = "PySpark's OneVsRest takes no other name for its scores than rawPrediction.";
  return [own(stage, ground, { rawPredictionCol: undefined }), { id: `${stage.id} scores`, code, repairs }];
};

const REPAIRS: Partial<Record<string, Repair>> = {
  ALS: numberedRatings,
  Binarizer: doubledInputs,
  IndexToString: spelledLabels,
  Interaction: namedSlots,
  OneHotEncoder: unnamedCategories,
  OneVsRest: renamedScores,
  TargetEncoder: unmarkedMeans,
  VectorSlicer: slotsByNumber,
};

/** Each stage, with the stages that repair it. */
export function sparkStages(stages: readonly Stage[], ground: StageGround): SparkStage[][] {
  let { schema } = ground;
  return stages.map((stage) => {
    const here = { ...ground, schema };
    schema = attempt(() => schemaAfter(stage, here.schema)).value ?? schema;
    return REPAIRS[stage.definition.name]?.(stage, here) ?? [own(stage, here)];
  });
}

/** Why Spark cannot do what the stage does, whatever the repair. */
export function stageRefusal({ id, definition, params }: Stage): Fault | undefined {
  const isRenamed = (name: string): boolean => new Program().columnName(name) !== name;
  const renamed =
    definition.name === "FeatureHasher" ? (params.inputCols as string[]).find(isRenamed) : undefined;
  if (renamed === undefined) return undefined;
  return {
    message: `FeatureHasher hashes the name ${quote(renamed)}, which Spark's stages cannot take.`,
    advice: "Rename the column in a Table cell.",
    stage: id,
  };
}

/** The columns whose values decide on a repair: numbers that may be too wide for ids, and text that may be empty. */
export function doubtfulColumns(stages: readonly Stage[], schema: Schema): Field[] {
  const ids = stages.flatMap(({ params }) => [params.userCol, params.itemCol]);
  const ofClass = (name: string): Stage[] => stages.filter(({ definition }) => definition.name === name);
  const encoded = ofClass("OneHotEncoder").flatMap(({ params }) => pairsOf(params).map(({ input }) => input));
  const texts = ofClass("StringIndexer")
    .flatMap(({ params }) => pairsOf(params))
    .filter(({ output }) => encoded.includes(output))
    .map(({ input }) => input);
  return schema.filter(({ name, type }) => (type === "string" ? texts : ids).includes(name));
}
