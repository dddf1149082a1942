// The linear models, and the isotonic curve.
import { ensure } from "../../formats/common/binary.ts";
import { toVectorRecord, type VectorRecord } from "../../formats/common/spark-vector.ts";
import type { Values } from "../../pipeline/params.ts";
import { largestCoefficients, type LinearClassifier } from "../../stages/classification/linear-classifier.ts";
import { UNKNOWN_COURSE } from "../../stages/convergence.ts";
import type { Coefficients } from "../../stages/linear/coefficients.ts";
import { rankedSlots } from "../../stages/ranking.ts";
import type { Isotonic } from "../../stages/regression/isotonic-regression.ts";
import type { LinearModel } from "../../stages/regression/linear-regression.ts";
import { listedSlots, type LinearRegressor } from "../../stages/regression/linear-regressor.ts";
import { placeFinder } from "../../table/packed-rows.ts";
import { classesRead, meanRead, namesRead, oneRow, type Codec, type Reading } from "../codec.ts";
import {
  asMatrix,
  asRow,
  asVector,
  denseVector,
  DOUBLES,
  MATRIX,
  spread,
  VECTOR,
  zeros,
  type Matrix,
} from "../linalg.ts";
import { asNumber, asNumbers, type Row } from "../values.ts";

function coefficientsIn(
  { rowCount, columnCount: size, forEach }: Matrix,
  intercepts: Float64Array,
): Coefficients {
  ensure(rowCount === intercepts.length);
  const used = new Set<number>();
  forEach((_, slot, value) => value !== 0 && used.add(slot));
  const slots = Int32Array.from(used).toSorted();
  const placeOf = placeFinder(slots, size);
  const values = zeros(slots.length * rowCount);
  forEach((margin, slot, value) => {
    if (value !== 0) values[placeOf(slot) * rowCount + margin] = value;
  });
  return { size, slots, values, intercepts };
}

function oneMarginIn({ coefficients, intercept }: Row): Coefficients {
  return coefficientsIn(asRow(coefficients), Float64Array.of(asNumber(intercept)));
}

const isSparse = ({ size, slots }: Coefficients): boolean => 2 * slots.length < size;

function vectorOf(coefficients: Coefficients): VectorRecord {
  const { size, slots, values } = coefficients;
  if (isSparse(coefficients)) return toVectorRecord({ size, indices: [...slots], values: [...values] });
  return denseVector(spread(size, slots, values));
}

/** A margin to a row, and row by row, as Spark demands of two classes. */
function matrixOf(coefficients: Coefficients): object {
  const { size, slots, values, intercepts } = coefficients;
  const margins = Array.from(intercepts, (_, margin) =>
    values.filter((_value, at) => at % intercepts.length === margin),
  );
  const rows = margins.map((margin) => vectorOf({ ...coefficients, values: margin }));
  const layout = isSparse(coefficients)
    ? {
        type: 0,
        colPtrs: [...rows.keys(), rows.length].map((row) => row * slots.length),
        rowIndices: rows.flatMap(({ indices }) => indices),
      }
    : { type: 1 };
  const shape = { numRows: rows.length, numCols: size, isTransposed: true };
  return { ...layout, ...shape, values: rows.flatMap((row) => row.values) };
}

function classifierOf(reading: Reading, coefficients: Coefficients): LinearClassifier {
  const { size, intercepts } = coefficients;
  return {
    classes: classesRead(reading, Math.max(2, intercepts.length)),
    coefficients,
    course: UNKNOWN_COURSE,
    strongest: Array.from(intercepts, () => []),
    names: namesRead(reading, size, rankedSlots(largestCoefficients(coefficients))),
  };
}

/** Spark cannot load infinite bounds, nor a threshold beside thresholds that it does not equal. */
function unloadableParams(params: Values): Values {
  const isInfinite = (name: string): boolean =>
    name.includes("BoundsOn") && ![params[name] ?? []].flat(2).every(Number.isFinite);
  const names = [...Object.keys(params).filter(isInfinite), ...(params.thresholds ? ["threshold"] : [])];
  return Object.fromEntries(names.map((name) => [name, undefined]));
}

export const logisticRegression: Codec<LinearClassifier> = {
  async read(reading) {
    const row = await reading.folder.onlyRow();
    return classifierOf(
      reading,
      coefficientsIn(asMatrix(row.coefficientMatrix), asVector(row.interceptVector)),
    );
  },
  write: ({ classes, coefficients }, params) => ({
    params: unloadableParams(params),
    ...oneRow(
      {
        numClasses: "integer",
        numFeatures: "integer",
        interceptVector: VECTOR,
        coefficientMatrix: MATRIX,
        isMultinomial: "boolean",
      },
      {
        numClasses: classes.names.length,
        numFeatures: coefficients.size,
        interceptVector: denseVector(coefficients.intercepts),
        coefficientMatrix: matrixOf(coefficients),
        isMultinomial: coefficients.intercepts.length > 1,
      },
    ),
  }),
};

function oneMargin(coefficients: Coefficients): Row {
  return { coefficients: vectorOf(coefficients), intercept: coefficients.intercepts[0] };
}

export const linearSvc: Codec<LinearClassifier> = {
  read: async (reading) => classifierOf(reading, oneMarginIn(await reading.folder.onlyRow())),
  write: ({ coefficients }) => oneRow({ coefficients: VECTOR, intercept: "double" }, oneMargin(coefficients)),
};

function regressorOf(reading: Reading, row: Row): LinearRegressor {
  const model = {
    coefficients: oneMarginIn(row),
    course: UNKNOWN_COURSE,
    variances: null,
    redundancy: { constant: [], collinear: [] },
    strongest: [[]],
    names: {},
    summary: null,
    ...meanRead(reading),
  };
  return { ...model, names: namesRead(reading, model.coefficients.size, listedSlots(model)) };
}

export const linearRegression: Codec<LinearModel> = {
  async read(reading) {
    const row = await reading.folder.onlyRow();
    return { ...regressorOf(reading, row), scale: asNumber(row.scale) };
  },
  write: ({ coefficients, scale }) =>
    oneRow(
      { intercept: "double", coefficients: VECTOR, scale: "double" },
      { ...oneMargin(coefficients), scale },
    ),
};

export const generalizedLinearRegression: Codec<LinearRegressor> = {
  read: async (reading) => regressorOf(reading, await reading.folder.onlyRow()),
  write: ({ coefficients }) => oneRow({ intercept: "double", coefficients: VECTOR }, oneMargin(coefficients)),
};

function featureNameOf(reading: Reading): string {
  const [name, slot] = [String(reading.params.featuresCol), Number(reading.params.featureIndex)];
  const size = reading.flow.sizeOf(name) ?? 0;
  return slot < size ? namesRead(reading, size, [slot])[slot] : name;
}

export const isotonicRegression: Codec<Isotonic> = {
  async read(reading) {
    const row = await reading.folder.onlyRow();
    const [boundaries, predictions] = [asNumbers(row.boundaries), asNumbers(row.predictions)];
    return { boundaries, predictions, featureName: featureNameOf(reading), ...meanRead(reading) };
  },
  write: ({ boundaries, predictions }, { isotonic }) =>
    oneRow(
      { boundaries: DOUBLES, predictions: DOUBLES, isotonic: "boolean" },
      { boundaries: [...boundaries], predictions: [...predictions], isotonic },
    ),
};
