// Classes of very different sizes, and the three things that can be done about them.
import { sum } from "../base/collections.ts";
import type { Fix } from "../base/problem.ts";
import { freeName, percent, quote } from "../base/words.ts";
import type { FittedStage } from "../pipeline/stage.ts";
import { quoteName, quoteText } from "../query/sql/expression.ts";
import { findField, namesOfType, type Classes, type Schema } from "../table/schema.ts";
import { learnerOf, ownLabel } from "./own-columns.ts";

/** The rarest class has at most this share of the rows of the commonest. */
const RARE = 0.25;
const MOST_WEIGHTED_CLASSES = 20;

export interface Imbalance {
  /** The name of the rarest class. */
  rare: string;
  words: string;
  fixes: Fix[];
}

function weightFix({ names, counts }: Classes, label: string, schema: Schema): Fix {
  const present = [...counts.keys()].filter((number) => counts[number] > 0);
  const literal = findField(schema, label)?.type === "string" ? quoteText : String;
  const cases = present.map((number) => {
    const weight = sum(counts) / (present.length * counts[number]);
    return `WHEN ${quoteName(label)} = ${literal(names[number])} THEN ${weight.toPrecision(4)}`;
  });
  const column = freeName("weight", namesOfType(schema));
  const step = { op: "derive", column, expr: `CASE ${cases.join(" ")} ELSE 1.0 END` };
  return { kind: "step", label: "Weight the classes", step, sets: { weightCol: column } };
}

/** Undefined where the classes are even enough, or the learner already weighs them or has thresholds. */
export function imbalanceOf(stages: readonly FittedStage[], schema: Schema): Imbalance | undefined {
  const [learner, label] = [learnerOf(stages), ownLabel(stages)];
  if (learner?.definition.family !== "Classification" || label === undefined) return undefined;
  const { params } = learner.definition;
  const hasThreshold =
    learner.params.thresholds !== undefined || learner.params.threshold !== params.threshold?.default;
  const { classes } = learner.model as { classes: Classes };
  const sizes = classes.counts.filter(Boolean);
  const [fewest, most, total] = [Math.min(...sizes), Math.max(...sizes), sum(sizes)];
  if (fewest > RARE * most || learner.params.weightCol || hasThreshold) return undefined;

  const fixes: Fix[] = [];
  if (params.weightCol && !learner.definition.name.startsWith("FM") && sizes.length <= MOST_WEIGHTED_CLASSES)
    fixes.push(weightFix(classes, label, schema));
  fixes.push({
    kind: "step",
    label: "Balance the training rows",
    step: { op: "sample", by: label, count: fewest, seed: 1 },
  });
  if (params.thresholds && params.probabilityCol && classes.counts.length === 2) {
    const value = Math.min(0.999, Number((classes.counts[1] / total).toPrecision(3)));
    fixes.push({
      kind: "field",
      label: `Use the threshold ${value}`,
      path: ["threshold"],
      value,
      onFit: true,
    });
  }
  const [rare, common] = [fewest, most].map((size) => classes.names[classes.counts.indexOf(size)]);
  const words =
    `only ${percent(fewest / total)} of the training rows are ${quote(rare)}, ` +
    `and always guessing ${quote(common)} has an accuracy of ${percent(most / total)}`;
  return { rare, words, fixes };
}
