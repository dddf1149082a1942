import { classLabels, isClasses, type ClassLabels } from "../../pipeline/classes.ts";
import { defineStage } from "../../pipeline/stage.ts";
import type { PackedRows } from "../../table/packed-rows.ts";
import type { Classes } from "../../table/schema.ts";
import type { Table } from "../../table/table.ts";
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
import {
  classifierFields,
  labelCol,
  probabilityCol,
  rawPredictionCol,
  requireTwoClasses,
  thresholds,
  withClassColumns,
} from "./classifier.ts";
import { opposedMargins } from "./linear-classifier.ts";
import { logisticLoss } from "./losses.ts";
import { oneClassDoubts, requireSeveralClasses } from "./one-class.ts";

const params = { labelCol, ...machineParams, thresholds, rawPredictionCol, probabilityCol };

export const fmClassifier = defineStage<
  typeof params,
  Machine & { classes: Classes },
  ClassLabels & { rows: PackedRows }
>({
  name: "FMClassifier",
  title: "Factorization machine",
  help: "Tells two classes apart by the features and every pair of them, even where most are 0. Scale them first.",
  family: "Classification",
  followsSpark: MACHINE_LIKENESS,
  id: "machine",
  params,

  adds(values, input) {
    refuseWeights(values);
    return classifierFields(values, input);
  },

  training: {
    preparedFrom: ["labelCol", "featuresCol"],
    prepare: async (values, table, pace) => ({
      ...classLabels(table, values.labelCol),
      rows: await packedFeatures(table, values.featuresCol, pace),
    }),
    relabel: (examples, labels) => ({ ...examples, ...labels }),
    train({ rows, labels, classes }, values, onProgress) {
      requireSeveralClasses(values.labelCol, classes);
      requireTwoClasses("FMClassifier", values.labelCol, classes);
      return { ...trainMachine(rows, logisticLoss(labels, null), values, onProgress), classes };
    },
    cost: machineCost,
    annotate: withSlotNames,
  },

  async transform(model, values, table, pace): Promise<Table> {
    const raw = opposedMargins(await machineScores(model, values, table, pace));
    const probability = raw.map((score) => 1 / (1 + Math.exp(-score)));
    return withClassColumns(table, values, { classes: model.classes, raw, probability });
  },

  isModel: (value, { factorSize }) =>
    isMachine(value, factorSize) && isClasses(value.classes) && value.classes.names.length === 2,
  doubts: (model, values) => [
    ...oneClassDoubts(values.labelCol, model.classes),
    ...machineDoubts(model, values),
  ],
  show: machineViews,
});
