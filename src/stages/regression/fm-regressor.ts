import { sum } from "../../base/collections.ts";
import { finiteNumbers } from "../../pipeline/labels.ts";
import { labelCol } from "../../pipeline/shared-params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { PackedRows } from "../../table/packed-rows.ts";
import {
  MACHINE_LIKENESS,
  machineCost,
  machineDoubts,
  machineParams,
  machineViews,
  refuseWeights,
  withSlotNames,
} from "../factorization/machine-stage.ts";
import { trainMachine } from "../factorization/machine-training.ts";
import { isMachine, machineScores, type Machine } from "../factorization/machine.ts";
import { packedFeatures } from "../feature-rows.ts";
import type { Loss } from "../linear/linear-problem.ts";
import { predictionField, withPredictions, type Regressor } from "./regressor.ts";

const params = { labelCol, ...machineParams };

function squaredLoss(labels: Float64Array): Loss {
  return (margins, start, end) => {
    let total = 0;
    for (let row = start; row < end; row++) {
      const error = margins[row - start] - labels[row];
      total += error * error;
      margins[row - start] = 2 * error;
    }
    return total;
  };
}

export const fmRegressor = defineStage<
  typeof params,
  Machine & Regressor,
  { rows: PackedRows; labels: Float64Array }
>({
  name: "FMRegressor",
  title: "Factorization machine",
  help: "Predicts an amount from the features and every pair of them, even where most are 0. Scale them first.",
  family: "Regression",
  followsSpark: MACHINE_LIKENESS,
  id: "machine",
  params,

  adds(values) {
    refuseWeights(values);
    return [predictionField(values)];
  },

  training: {
    preparedFrom: ["labelCol", "featuresCol"],
    prepare: async (values, table, pace) => ({
      labels: finiteNumbers(table, values.labelCol, "labelCol"),
      rows: await packedFeatures(table, values.featuresCol, pace),
    }),
    train: ({ rows, labels }, values, onProgress) => ({
      ...trainMachine(rows, squaredLoss(labels), values, onProgress),
      meanLabel: sum(labels) / labels.length,
    }),
    cost: machineCost,
    annotate: withSlotNames,
  },

  transform: async (model, values, table, pace) =>
    withPredictions(model, values, table, await machineScores(model, values, table, pace)),

  isModel: (value, { factorSize }) => isMachine(value, factorSize) && typeof value.meanLabel === "number",
  doubts: machineDoubts,
  show: machineViews,
});
