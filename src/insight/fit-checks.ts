// What the training rows say against a fitted model.
import type { Pace } from "../base/pace.ts";
import type { Fault } from "../base/problem.ts";
import { joinWords, quote } from "../base/words.ts";
import type { Metric } from "../evaluation/metric.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import type { Table } from "../table/table.ts";
import { imbalanceOf } from "./imbalance.ts";
import { findLeaks } from "./leaks.ts";
import { learnerOf, ownFeatures, ownLabel } from "./own-columns.ts";

const ACCURACIES = ["accuracy", "hammingLoss", "weightedRecall", "weightedTruePositiveRate"];

async function leakChecks(stages: readonly FittedStage[], table: Table, pace: Pace): Promise<Fault[]> {
  const [labelCol, features] = [ownLabel(stages), ownFeatures(stages)];
  if (labelCol === undefined) return [];
  const isClass = learnerOf(stages)?.definition.family === "Classification";
  const leaks = await findLeaks(table, { labelCol, isClass, features }, pace);
  return leaks.map(({ columns, evidence }) => ({
    check: "leak",
    message: `This looks like a leak: ${evidence(quote)}.`,
    advice: `If ${columns.length > 1 ? "they are" : "it is"} known only once the answer is, the scores say nothing about new rows.`,
    fixes:
      columns.length < features.length
        ? [{ kind: "leaveOut", label: `Leave out ${joinWords(columns)}`, columns }]
        : [],
  }));
}

/** `metric` decided the search, if there was one. */
export async function fitChecks(
  stages: readonly FittedStage[],
  table: Table,
  metric: Metric | undefined,
  pace: Pace,
): Promise<Fault[]> {
  const faults = await leakChecks(stages, table, pace);
  const imbalance = metric && ACCURACIES.includes(metric.name) && imbalanceOf(stages, table.schema);
  if (!imbalance) return faults;
  return [
    ...faults,
    {
      check: "imbalance",
      message: `The search goes by accuracy, but ${imbalance.words}.`,
      advice:
        "A model that ignores the rare class can win. Score by an area under a curve, or make that class count for more.",
      fixes: imbalance.fixes,
    },
  ];
}
