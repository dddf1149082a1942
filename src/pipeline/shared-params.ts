// Params that mean the same in every stage and evaluator that has them.
import { NUMERIC } from "../table/schema.ts";
import { param } from "./params.ts";

export const labelCol = param.column({
  label: "Predict",
  help: "The column to learn.",
  accepts: NUMERIC,
  onlyForFitting: true,
  default: "label",
  common: true,
});

export const featuresCol = param.column({
  label: "Features",
  help: "The vector column to learn from.",
  accepts: ["vector"],
  default: "features",
});

export const predictionCol = param.output({
  label: "Prediction column",
  help: "The name of the new column of predictions.",
  gives: "double",
  default: "prediction",
});

export const weightCol = param.column({
  label: "Row weights",
  help: "How much each row counts. Without it, all count the same.",
  accepts: NUMERIC,
  onlyForFitting: true,
  default: "",
});

export const seed = param.integer({
  label: "Seed",
  help: "The same seed draws the same rows and features.",
  default: 1,
  worthTrying: [1, 2, 3],
});

export const HANDLE_INVALID = ["error", "skip", "keep"] as const;

export const relativeError = param.number({
  label: "Quantile error",
  help: "How far a quantile may be from the exact one, as a share of the rows. With 0 it is exact.",
  default: 0.001,
  min: 0,
  max: 1,
});

export const checkpointInterval = param.integer({
  label: "Checkpoint interval",
  help: "A safety setting for a Spark cluster. It changes no result.",
  default: 10,
  rule: {
    holds: (interval) => interval === -1 || interval >= 1,
    expects: "-1, or a whole number of at least 1",
  },
});

const KEPT_IN = ["MEMORY_AND_DISK", "MEMORY_AND_DISK_SER", "MEMORY_ONLY", "MEMORY_ONLY_SER", "DISK_ONLY"];

export const storageLevel = param.choice({
  label: "Storage level",
  help: "Where a Spark cluster keeps its working data. It changes no result.",
  options: [...KEPT_IN.flatMap((level) => [level, `${level}_2`]), "DISK_ONLY_3", "OFF_HEAP"],
  default: "MEMORY_AND_DISK",
});
