import { isRecord, lowerBound, rowsWhere, spreadRows, sum } from "../../base/collections.ts";
import { Problem } from "../../base/problem.ts";
import { plural, quote } from "../../base/words.ts";
import { finiteNumbers, rowWeights } from "../../pipeline/labels.ts";
import { param } from "../../pipeline/params.ts";
import { featuresCol, labelCol, predictionCol, weightCol } from "../../pipeline/shared-params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { isVectorColumn, numberColumn } from "../../table/column.ts";
import { NUMERIC } from "../../table/schema.ts";
import { slotAt } from "../../table/slots.ts";
import { columnOf, segmentsIn, type Table } from "../../table/table.ts";
import { readSlot } from "../../table/vector.ts";
import { predictionField, withPredictions, type Regressor } from "./regressor.ts";

const MOST_POINTS = 1000;

const params = {
  labelCol,
  featuresCol: {
    ...featuresCol,
    help: "The column of numbers to learn from, or a vector that holds it.",
    accepts: ["vector", ...NUMERIC] as const,
    prefers: ({ type }: { type: string }): boolean => type === "vector",
    common: true,
  },
  isotonic: param.flag({
    label: "Rising",
    help: "Whether the prediction never falls as the feature grows. Otherwise it never rises.",
    default: true,
    worthTrying: [true, false],
    common: true,
  }),
  featureIndex: param.integer({
    label: "Slot",
    help: "Which slot of a vector is the feature, counting from 0.",
    min: 0,
    default: 0,
    common: true,
  }),
  weightCol,
  predictionCol,
};

export interface Isotonic extends Regressor {
  /** Ascending. Between two of them, the prediction is interpolated. */
  boundaries: Float64Array;
  predictions: Float64Array;
  featureName: string;
}

interface Points {
  features: Float64Array;
  labels: Float64Array;
  weights: Float64Array | null;
  featureName: string;
}

/** Neighbouring rows that get one prediction. */
interface Pool {
  first: number;
  last: number;
  weight: number;
  total: number;
}

function featureIn(table: Table, name: string, index: number): Pick<Points, "features" | "featureName"> {
  const column = columnOf(table, name);
  if (!isVectorColumn(column))
    return { features: finiteNumbers(table, name, "featuresCol"), featureName: name };
  if (index >= column.size) {
    throw new Problem(
      `featureIndex is ${index}, but ${quote(name)} has ${plural(column.size, "slot")}.`,
      "Slots count from 0.",
      { param: "featureIndex" },
    );
  }
  const values = new Float64Array(table.rowCount);
  readSlot(column, index, 0, table.rowCount, values);
  const featureName = slotAt(segmentsIn(table, name), index).name;
  const alone: Table = {
    ...table,
    schema: [{ name: featureName, type: "double" }],
    columns: [numberColumn(values)],
  };
  return { features: finiteNumbers(alone, featureName, "featuresCol"), featureName };
}

/** Pools adjacent violators, for labels that should rise once they are multiplied by `sign`. */
function poolsOf({ features, labels, weights }: Points, sign: number): Pool[] {
  const order = rowsWhere(labels.length, (row) => weights?.[row] !== 0).toSorted(
    (left, right) => features[left] - features[right],
  );
  const pools: Pool[] = [];
  for (let at = 0; at < order.length;) {
    const feature = features[order[at]];
    const pool = { first: feature, last: feature, weight: 0, total: 0 };
    for (; at < order.length && features[order[at]] === feature; at++) {
      const weight = weights?.[order[at]] ?? 1;
      pool.weight += weight;
      pool.total += weight * labels[order[at]];
    }
    for (let before = pools.at(-1); before; before = pools.at(-1)) {
      if ((sign * before.total) / before.weight < (sign * pool.total) / pool.weight) break;
      pool.first = before.first;
      pool.weight += before.weight;
      pool.total += before.total;
      pools.pop();
    }
    pools.push(pool);
  }
  return pools;
}

function train(points: Points, { isotonic }: { isotonic: boolean }): Isotonic {
  const corners = poolsOf(points, isotonic ? 1 : -1).flatMap(({ first, last, weight, total }) =>
    (last > first ? [first, last] : [first]).map((x) => ({ x, y: total / weight })),
  );
  return {
    boundaries: Float64Array.from(corners, ({ x }) => x),
    predictions: Float64Array.from(corners, ({ y }) => y),
    featureName: points.featureName,
    meanLabel: sum(points.labels) / points.labels.length,
  };
}

function predict({ boundaries, predictions }: Isotonic, feature: number): number {
  const next = lowerBound(boundaries, feature);
  if (next === boundaries.length) return predictions[next - 1];
  if (next === 0 || boundaries[next] === feature) return predictions[next];
  const share = (feature - boundaries[next - 1]) / (boundaries[next] - boundaries[next - 1]);
  return predictions[next - 1] + share * (predictions[next] - predictions[next - 1]);
}

export const isotonicRegression = defineStage<typeof params, Isotonic, Points>({
  name: "IsotonicRegression",
  title: "Isotonic regression",
  help: "Fits a curve over one feature that only rises, or only falls, and has no other shape forced on it.",
  family: "Regression",
  followsSpark: { level: "exact" },
  id: "isotonic",
  params,
  adds: (values) => [predictionField(values)],

  training: {
    preparedFrom: ["labelCol", "featuresCol", "featureIndex", "weightCol"],
    prepare: async (values, table) => ({
      ...featureIn(table, values.featuresCol, values.featureIndex),
      labels: finiteNumbers(table, values.labelCol, "labelCol"),
      weights: rowWeights(table, values.weightCol),
    }),
    train,
    cost: () => 1,
  },

  async transform(model, values, table): Promise<Table> {
    const { features } = featureIn(table, values.featuresCol, values.featureIndex);
    return withPredictions(
      model,
      values,
      table,
      features.map((feature) => predict(model, feature)),
    );
  },

  isModel: (value) =>
    isRecord(value) &&
    value.boundaries instanceof Float64Array &&
    value.predictions instanceof Float64Array &&
    value.boundaries.length > 0 &&
    value.boundaries.length === value.predictions.length &&
    typeof value.featureName === "string" &&
    typeof value.meanLabel === "number",

  show({ boundaries, predictions, featureName }, values): View[] {
    const shown = new Set([...spreadRows(boundaries.length, MOST_POINTS), boundaries.length - 1]);
    const points = [...shown].map((at) => ({ x: boundaries[at], y: predictions[at] }));
    const levels = new Set(predictions).size;
    const remedy =
      levels === 1 ? ` Perhaps the label goes the other way: try isotonic ${!values.isotonic}.` : "";
    return [
      {
        kind: "note",
        text: `The curve has ${plural(levels, "level")}, and is flat beyond its ends.${remedy}`,
      },
      { kind: "curve", title: "The fitted curve", x: featureName, y: values.labelCol, points },
    ];
  },
  report: ({ boundaries, predictions }) => ({ boundaries: [...boundaries], predictions: [...predictions] }),
});
