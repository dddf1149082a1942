import { isRecord } from "../../base/collections.ts";
import { Problem } from "../../base/problem.ts";
import { plural } from "../../base/words.ts";
import { minimise, type Course, type Minimum } from "../../math/optimisers/descent.ts";
import { descendGradient } from "../../math/optimisers/gradient-descent.ts";
import { lbfgs } from "../../math/optimisers/lbfgs.ts";
import { softmaxOfEach } from "../../math/vectors.ts";
import { classLabels, isClasses, type ClassLabels } from "../../pipeline/classes.ts";
import { AUTO, param, type ValuesOf } from "../../pipeline/params.ts";
import { featuresCol, predictionCol, seed } from "../../pipeline/shared-params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { placeFinder, type PackedRows } from "../../table/packed-rows.ts";
import { findField, requireField, type Classes, type Field, type Schema } from "../../table/schema.ts";
import { vectorSize } from "../../table/slots.ts";
import type { Table } from "../../table/table.ts";
import { convergenceDoubts, courseWords, isCourse, maxIter, objectiveViews, tol } from "../convergence.ts";
import { packedFeatures } from "../feature-rows.ts";
import { areSlotsOf } from "../linear/coefficients.ts";
import { requireWidth } from "../width.ts";
import {
  classifierFields,
  labelCol,
  probabilityCol,
  rawPredictionCol,
  requireThresholds,
  thresholds,
  withClassColumns,
} from "./classifier.ts";
import { areLayers, checkLayers, fittedLayers, requireWeightCount } from "./network-layers.ts";
import { squaresLeftOut, startingWeights, type Start } from "./network-start.ts";
import { Network, networkObjective, ROWS_PER_PASS, weightCount } from "./network.ts";
import { oneClassDoubts, requireSeveralClasses } from "./one-class.ts";

const params = {
  labelCol,
  layers: param.sizes({
    label: "Layers",
    help: 'The units in each layer: one for each feature first, one for each class last, and hidden layers between. At either end, "auto" follows the data.',
    starter: [AUTO, 16, AUTO],
    worthTrying: [
      [AUTO, 4, AUTO],
      [AUTO, 16, AUTO],
      [AUTO, 64, AUTO],
      [AUTO, 16, 16, AUTO],
    ],
    rule: {
      holds: areLayers,
      expects: 'two or more whole numbers above 0, of which the first and last may be "auto"',
    },
    common: true,
    brief: "layers {}",
  }),
  maxIter,
  featuresCol,
  solver: param.choice({
    label: "Solver",
    help: "L-BFGS finds its own steps. Gradient descent (gd) takes steps of one size, and needs far more.",
    options: ["l-bfgs", "gd"],
    default: "l-bfgs",
  }),
  stepSize: param.number({
    label: "Step size",
    help: "How far each step of gradient descent goes. L-BFGS does not use it.",
    above: 0,
    below: Infinity,
    default: 0.03,
    worthTrying: [0.03, 0.3, 1],
  }),
  tol,
  blockSize: param.integer({
    label: "Block size",
    help: "The loss is the mean over blocks of this many rows, so the rows of a short last block count for more.",
    min: 1,
    default: 128,
  }),
  seed: { ...seed, help: "The same seed starts from the same weights." },
  initialWeights: param.numbers({
    label: "First weights",
    help: "Where to start, in place of random weights: for each layer, the weights from each input, and then the biases.",
    optional: true,
    rule: { holds: (values) => values.every(Number.isFinite), expects: "a list of finite numbers" },
  }),
  thresholds,
  predictionCol,
  probabilityCol,
  rawPredictionCol,
};

type Settings = ValuesOf<typeof params>;

interface Examples extends ClassLabels {
  rows: PackedRows;
}

export interface Perceptron {
  classes: Classes;
  layers: number[];
  /** Those that the training rows had. The first layer has weights for no others. */
  slots: Int32Array;
  weights: Float64Array;
  course: Course;
}

function knownClassCount(input: Schema, name: string): number | undefined {
  const field = findField(input, name);
  return field?.type === "boolean" ? 2 : field?.categories?.length;
}

function learn(
  { rows, labels }: Examples,
  layers: number[],
  settings: Settings,
  onProgress: (share: number) => void,
): Minimum {
  const objective = networkObjective(rows, labels, layers, settings.blockSize);
  const start = startingWeights(settings, layers, rows.slots);
  if (settings.solver === "l-bfgs") return minimise(objective, start, lbfgs(), settings, onProgress);
  const fixedSquares = squaresLeftOut(settings, layers, rows.slots);
  const minimum = descendGradient(objective, start, { ...settings, fixedSquares }, onProgress);
  if (minimum.x.every(Number.isFinite)) return minimum;
  throw new Problem(
    "stepSize: The weights grew beyond all bounds.",
    "Take smaller steps, or scale the features.",
    {
      param: "stepSize",
    },
  );
}

/** The weights for rows with other `slots`: as learned, or else as they started. */
export function weightsFor(model: Perceptron, settings: Start, slots: Int32Array): Float64Array {
  const [size, width] = model.layers;
  requireWeightCount(settings.initialWeights, model.layers);
  const weights = startingWeights(settings, model.layers, slots);
  const placeOf = placeFinder(model.slots, size);
  for (const [place, slot] of slots.entries()) {
    const learned = placeOf(slot) * width;
    if (learned >= 0) weights.set(model.weights.subarray(learned, learned + width), place * width);
  }
  weights.set(model.weights.subarray(model.slots.length * width), slots.length * width);
  return weights;
}

function isPerceptron(value: unknown): boolean {
  if (!isRecord(value) || !isClasses(value.classes) || !Array.isArray(value.layers)) return false;
  const { layers, slots, weights } = value;
  return (
    layers.length >= 2 &&
    layers.slice(1).every((size) => Number.isInteger(size) && size > 0) &&
    layers.at(-1) === value.classes.names.length &&
    areSlotsOf(slots, layers[0]) &&
    weights instanceof Float64Array &&
    weights.length === weightCount(layers.with(0, slots.length)) &&
    weights.every(Number.isFinite) &&
    isCourse(value.course)
  );
}

export const multilayerPerceptron = defineStage<typeof params, Perceptron, Examples>({
  name: "MultilayerPerceptronClassifier",
  title: "Neural network",
  help: "Learns curved boundaries between classes through layers of hidden units. Scale the features first.",
  family: "Classification",
  followsSpark: {
    level: "close",
    note: "Short runs agree to 1e-9. Long ones magnify rounding, and end near Spark's.",
  },
  id: "network",
  params,

  adds(values, input, purpose): Field[] {
    const features = vectorSize(requireField(input, values.featuresCol));
    if (purpose === "fitting")
      checkLayers(values, { features, classes: knownClassCount(input, values.labelCol) });
    return classifierFields(values, input);
  },

  training: {
    preparedFrom: ["labelCol", "featuresCol"],
    prepare: async (values, table, pace) => ({
      ...classLabels(table, values.labelCol),
      rows: await packedFeatures(table, values.featuresCol, pace),
    }),
    relabel: (examples, labels) => ({ ...examples, ...labels }),
    train(examples, values, onProgress): Perceptron {
      const { rows, classes } = examples;
      requireSeveralClasses(values.labelCol, classes);
      requireThresholds(values.thresholds, classes);
      const layers = fittedLayers(values, { features: rows.size, classes: classes.names.length });
      const { x: weights, ...course } = learn(examples, layers, values, onProgress);
      return { classes, layers, slots: rows.slots, weights, course };
    },
    cost: (values) =>
      (values.maxIter + 1) *
      values.layers
        .slice(1, -1)
        .map(Number)
        .reduce((all, each) => all + each, 1),
  },

  async transform(model, values, table, pace): Promise<Table> {
    const { classes, layers } = model;
    const classCount = classes.names.length;
    requireWidth(table, values.featuresCol, layers[0]);
    const rows = await packedFeatures(table, values.featuresCol, pace);
    const network = new Network(rows, layers);
    network.use(weightsFor(model, values, rows.slots));
    const raw = new Float64Array(table.rowCount * classCount);
    function scoreRows(start: number, end: number): void {
      raw.set(network.forward(start, end).subarray(0, (end - start) * classCount), start * classCount);
    }
    await pace.inChunks(table.rowCount, scoreRows, ROWS_PER_PASS);
    return withClassColumns(table, values, { classes, raw, probability: softmaxOfEach(raw, classCount) });
  },

  isModel: isPerceptron,
  doubts: ({ classes, course }, values) => [
    ...oneClassDoubts(values.labelCol, classes),
    ...convergenceDoubts(course, values.maxIter, "scale the features if they are not scaled yet"),
  ],
  show({ layers, course }): View[] {
    const shape = `Its layers have ${layers.join(", ")} units, with ${plural(weightCount(layers), "weight")}.`;
    return [{ kind: "note", text: `${shape} ${courseWords(course)}` }, ...objectiveViews(course)];
  },
});
