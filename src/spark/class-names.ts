// The names of Spark's classes.
import { Problem } from "../base/problem.ts";
import { learns } from "../pipeline/pipeline.ts";
import type { StageDefinition } from "../pipeline/stage.ts";
import type { Codec } from "./codec.ts";
import type { SavedFolder } from "./saved-folder.ts";

export const LIBRARY = "org.apache.spark.ml";

const OWN_PACKAGES = new Set(["Classification", "Regression", "Clustering", "Recommendation"]);

/** With its package. */
export function classNameOf({ family }: StageDefinition, name: string): string {
  return `${LIBRARY}.${OWN_PACKAGES.has(family) ? family.toLowerCase() : "feature"}.${name}`;
}

export function stageLearns(definition: StageDefinition): boolean {
  return learns({ id: "", definition, params: {} });
}

/** What the stage is called once it is fitted. The first is the one to write. */
export function fittedNames(definition: StageDefinition, codec: Codec | undefined): string[] {
  if (!stageLearns(definition)) return [definition.name];
  const stem = definition.name.replace("Classifier", "Classification").replace("Regressor", "Regression");
  return codec?.classNames ?? [`${stem}Model`];
}

/** PySpark saves a few of Spark's classes under names of its own. */
export function isSparksOwn({ metadata }: SavedFolder): boolean {
  return metadata.class.startsWith(`${LIBRARY}.`) || metadata.class.startsWith("pyspark.ml.");
}

export function lackedStage(folder: SavedFolder): Problem {
  const holds = `${folder.path}metadata names the stage ${isSparksOwn(folder) ? folder.className : folder.metadata.class}`;
  if (folder.metadata.class.startsWith("org.apache.spark.mllib."))
    return new Problem(`${holds}, of Spark's older RDD library.`, "Fit it with pyspark.ml, and save that.");
  const reason = isSparksOwn(folder)
    ? "which Kindling lacks"
    : "which is not Spark's own: its work is in Python or Scala code that the folder does not hold";
  return new Problem(
    `${holds}, ${reason}.`,
    "Save the pipeline without it, and do its work in a Table cell.",
  );
}
