import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { amend, Problem, type Fault } from "../../base/problem.ts";
import { freeName, quote } from "../../base/words.ts";
import { resolveParams } from "../../pipeline/check-params.ts";
import { classLabels, isClasses, type ClassLabels } from "../../pipeline/classes.ts";
import { innerName, namesColumn, outerFault } from "../../pipeline/inner-stage.ts";
import { param, type InnerStage, type Values } from "../../pipeline/params.ts";
import { featuresCol, predictionCol, weightCol } from "../../pipeline/shared-params.ts";
import { defineStage, type StageDefinition, type Training, type View } from "../../pipeline/stage.ts";
import { numberColumn } from "../../table/column.ts";
import type { Classes, Field, Schema } from "../../table/schema.ts";
import { selectColumns, vectorColumnOf, withColumn, type Table } from "../../table/table.ts";
import { readSlot } from "../../table/vector.ts";
import { classifierFields, labelCol, rawPredictionCol, withClassColumns } from "./classifier.ts";
import { oneClassDoubts, requireSeveralClasses } from "./one-class.ts";

const NAME = "OneVsRest";
export const REST = "the rest";

type Classifier = StageDefinition & { training: Training<Values, unknown, unknown> };

interface Settings {
  classifier: InnerStage;
  labelCol: string;
  featuresCol: string;
  weightCol: string;
}

interface Inner {
  definition: Classifier;
  params: Values;
}

interface Contests extends ClassLabels {
  /** The classifier's data for each class, or for only the first if it can be relabelled. */
  prepared: unknown[];
}

export interface OneVsRest {
  classes: Classes;
  /** By class. */
  models: unknown[];
}

function againstRest({ labels, classes }: ClassLabels, chosen: number): ClassLabels {
  const count = classes.counts[chosen];
  return {
    labels: labels.map((label) => Number(label === chosen)),
    classes: {
      values: [0, 1],
      names: [REST, classes.names[chosen]],
      counts: [labels.length - count, count],
      isBoolean: false,
    },
  };
}

function contestField(name: string, className: string): Field {
  return { name, type: "double", categories: [REST, className] };
}

/** The rows as the classifier sees them. */
function contestTable(table: Table, { params }: Inner, { labels, classes }: ClassLabels): Table {
  const read = new Set([params.featuresCol, params.weightCol].filter(Boolean).map(String));
  const field = contestField(String(params.labelCol), classes.names[1]);
  return withColumn(selectColumns(table, [...read]), field, numberColumn(labels));
}

function removal(name: string, message: string, advice: string): Problem {
  const fix = { kind: "param", label: `Remove ${name}`, param: name, value: undefined } as const;
  return new Problem(message, advice, { param: name, fixes: [fix] });
}

/** Spark passes over such params in silence. */
function refuseUnused(settings: Settings & Values, { name: stageName, params }: Classifier): void {
  for (const [name, value] of Object.entries(settings.classifier.params ?? {})) {
    if (!namesColumn(params[name]) || value === settings[name] || value === params[name].default) continue;
    throw removal(
      innerName(name),
      `${innerName(name)} is ${quote(value)}, but ${NAME} chooses the classifier's columns.`,
      name in settings ? `Set ${name} on ${NAME} itself.` : "Remove it.",
    );
  }
  if (settings.weightCol !== "" && !params.weightCol)
    throw removal(
      "weightCol",
      `weightCol is set, but ${stageName} takes no weights.`,
      "Remove it, or choose another classifier.",
    );
}

function inside<T>({ definition }: Inner, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw amend(error, (fault) => outerFault(fault, definition));
  }
}

function awaitInside<T>(inner: Inner, work: Promise<T>): Promise<T> {
  return work.catch((error: unknown) => {
    throw amend(error, (fault) => outerFault(fault, inner.definition));
  });
}

async function rawScores(inner: Inner, models: unknown[], table: Table, pace: Pace): Promise<Float64Array> {
  const { definition, params } = inner;
  const features = selectColumns(table, [String(params.featuresCol)]);
  const raw = new Float64Array(table.rowCount * models.length);
  const scores = new Float64Array(table.rowCount);
  for (const [chosen, model] of models.entries()) {
    const scored = await awaitInside(inner, definition.transform(model, params, features, pace));
    readSlot(vectorColumnOf(scored, String(params.rawPredictionCol)), 1, 0, table.rowCount, scores);
    for (let row = 0; row < table.rowCount; row++) raw[row * models.length + chosen] = scores[row];
  }
  return raw;
}

/** `stages` gives the registry, which holds this stage too. */
export function oneVsRest(stages: () => readonly StageDefinition[]): StageDefinition {
  const classifiers = (): Classifier[] =>
    stages().filter(
      (stage): stage is Classifier =>
        stage.family === "Classification" && stage.name !== NAME && !!stage.training,
    );

  const params = {
    labelCol,
    classifier: param.stage({
      label: "Classifier",
      help: "It is fitted once for each class, to tell that class from the rest.",
      choices: classifiers,
      starter: { stage: "LogisticRegression", params: {} },
      common: true,
      brief: "{}",
    }),
    featuresCol,
    weightCol,
    predictionCol,
    rawPredictionCol,
    parallelism: param.integer({
      label: "Parallelism",
      help: "How many classes Spark fits at once. It changes no result, and Kindling uses every core.",
      min: 1,
      default: 1,
    }),
  };

  function innerOf({
    classifier,
    labelCol: label,
    featuresCol: features,
    weightCol: weights,
  }: Settings): Inner {
    const [definition] = classifiers().filter(({ name }) => name === classifier.stage);
    const outputs = Object.entries(definition.params)
      .filter(([, spec]) => spec.kind === "output" && spec.default !== "")
      .map(([name]) => [name, freeName(name, [features])]);
    const columns = {
      ...Object.fromEntries(outputs),
      labelCol: freeName(label, [weights]),
      featuresCol: features,
      ...(definition.params.weightCol && { weightCol: weights }),
    };
    return { definition, params: resolveParams(definition, { ...classifier.params, ...columns }, "") };
  }

  function contestSchema({ params: { labelCol: label } }: Inner, input: Schema): Schema {
    return [...input.filter(({ name }) => name !== label), contestField(String(label), "one class")];
  }

  return defineStage<typeof params, OneVsRest, Contests>({
    name: NAME,
    title: "One against the rest",
    help: "Lets a classifier of two classes tell many apart. The class with the highest raw score wins.",
    family: "Classification",
    followsSpark: { level: "exact", note: "It is as close as the classifier inside it." },
    id: "ovr",
    params,

    adds(values, input, purpose): Field[] {
      const inner = innerOf(values);
      refuseUnused(values, inner.definition);
      inside(inner, () => inner.definition.adds(inner.params, contestSchema(inner, input), purpose));
      return classifierFields(values, input);
    },

    warns(values, input): Fault | undefined {
      const inner = innerOf(values);
      const fault = inner.definition.warns?.(inner.params, contestSchema(inner, input));
      return fault && outerFault(fault, inner.definition);
    },

    training: {
      preparedFrom: ["classifier", "labelCol", "featuresCol", "weightCol"],
      async prepare(values, table, pace): Promise<Contests> {
        const inner = innerOf(values);
        const { prepare, relabel } = inner.definition.training;
        const all = classLabels(table, values.labelCol);
        requireSeveralClasses(values.labelCol, all.classes);
        const prepared = [];
        for (const chosen of relabel ? [0] : all.classes.names.keys()) {
          const rows = contestTable(table, inner, againstRest(all, chosen));
          prepared.push(await awaitInside(inner, prepare(inner.params, rows, pace)));
        }
        return { ...all, prepared };
      },
      parts: {
        count: ({ classes }) => classes.names.length,
        join: (parts) => ({ classes: parts[0].classes, models: parts.flatMap(({ models }) => models) }),
      },
      train(contests, values, onProgress, chosen): OneVsRest {
        const inner = innerOf(values);
        const { train, relabel } = inner.definition.training;
        const data =
          relabel?.(contests.prepared[0], againstRest(contests, chosen)) ?? contests.prepared[chosen];
        return {
          classes: contests.classes,
          models: [inside(inner, () => train(data, inner.params, onProgress, 0))],
        };
      },
      cost(values): number {
        const inner = innerOf(values);
        return inner.definition.training.cost(inner.params);
      },
      async annotate(model, values, table, pace): Promise<OneVsRest> {
        const inner = innerOf(values);
        const { annotate } = inner.definition.training;
        if (!annotate) return model;
        const models = [];
        for (const each of model.models) models.push(await annotate(each, inner.params, table, pace));
        return { ...model, models };
      },
    },

    async transform({ classes, models }, values, table, pace): Promise<Table> {
      return withClassColumns(table, values, {
        classes,
        raw: await rawScores(innerOf(values), models, table, pace),
      });
    },

    isModel(value, values): boolean {
      if (!isRecord(value) || !isClasses(value.classes) || !Array.isArray(value.models)) return false;
      const inner = innerOf(values);
      const isContest = (model: { classes: Classes }): boolean =>
        inner.definition.isModel?.(model, inner.params) === true && model.classes.names.length === 2;
      return value.models.length === value.classes.names.length && value.models.every(isContest);
    },

    doubts({ classes, models }, values): Fault[] {
      const lonely = oneClassDoubts(values.labelCol, classes);
      if (lonely.length > 0) return lonely;
      const inner = innerOf(values);
      const faults = models
        .filter((_, chosen) => classes.counts[chosen] > 0)
        .flatMap((model) => inner.definition.doubts?.(model, inner.params) ?? []);
      const distinct = new Map(faults.map((fault) => [fault.message, outerFault(fault, inner.definition)]));
      return [...distinct.values()];
    },

    show({ classes, models }, values, place): View[] {
      const inner = innerOf(values);
      const options = models.map((model, chosen) => ({
        name: classes.names[chosen],
        views: inner.definition.show?.(model, inner.params, place) ?? [],
      }));
      return [{ kind: "choice", title: "Against the rest", options }];
    },
  });
}
