// Why one row got its prediction: SHAP values by slot, added up by the person's columns.
import { groupBy, sum } from "../base/collections.ts";
import { Problem } from "../base/problem.ts";
import { formatCount, formatNumber, plural, shorten } from "../base/words.ts";
import { requireSupervised } from "../evaluation/judged-rows.ts";
import { transformAll } from "../pipeline/pipeline.ts";
import type { Coefficients } from "../stages/linear/coefficients.ts";
import { nameSlots } from "../stages/slot-names.ts";
import { findField } from "../table/schema.ts";
import { forEachEntry, rowReader } from "../table/sparse-rows.ts";
import { numbersOf, takeRows, vectorColumnOf, type Table } from "../table/table.ts";
import { positionOf, type Ensemble } from "../trees/ensemble.ts";
import { classShares, splitArity, type Tree } from "../trees/tree.ts";
import { classAsked, type Explanation, type Question } from "./explanation.ts";
import type { Figure } from "./figures.ts";
import { ownerOfSlot } from "./own-columns.ts";
import { sampleOf, valueWords } from "./samples.ts";
import { addTreeShap, type Contributions } from "./tree-shap.ts";

const BACKGROUND_ROWS = 100_000;
const MOST_SHOWN = 12;

type Row = Map<number, number>;
/** By node: what a tree adds to the raw prediction of the class. */
type TreeValues = (tree: Tree, model: Ensemble, classNumber: number) => Float64Array;

function ofClass(values: Float64Array, tree: Tree, classNumber: number): Float64Array {
  return tree.weight.map((_, node) => values[(node * values.length) / tree.weight.length + classNumber]);
}

const TREE_VALUES: Record<string, TreeValues | undefined> = {
  DecisionTreeRegressor: (tree) => tree.prediction,
  GBTRegressor: (tree) => tree.prediction,
  RandomForestRegressor: (tree, { trees }) => tree.prediction.map((value) => value / trees.length),
  GBTClassifier: (tree, _, classNumber) =>
    tree.prediction.map((value) => (classNumber === 1 ? value : -value)),
  DecisionTreeClassifier: (tree, _, classNumber) =>
    ofClass(tree.classWeights ?? new Float64Array(), tree, classNumber),
  RandomForestClassifier: (tree, _, classNumber) => ofClass(classShares(tree), tree, classNumber),
};

const LINEAR = ["LinearRegression", "GeneralizedLinearRegression", "LogisticRegression", "LinearSVC"];

function goesLeft(model: Ensemble, tree: Tree, node: number, row: Row): boolean {
  const slot = tree.feature[node];
  const value = row.get(positionOf(model, slot)) ?? 0;
  const categories = tree.leftCategories[node];
  if (!categories) return value <= tree.threshold[node];
  const arity = splitArity(model.slots[slot]);
  // Spark lists the smaller side, and sends every other value to the larger.
  if (!Number.isInteger(value) || value < 0 || value >= arity)
    return categories.length > Math.floor(arity / 2);
  return categories.includes(value);
}

async function ofTrees(
  { learner, pace }: Question,
  valuesOf: TreeValues,
  row: Row,
  classNumber: number,
): Promise<Contributions> {
  const model = learner.model as Ensemble;
  const found: Contributions = { base: 0, bySlot: new Map() };
  for (const [index, tree] of model.trees.entries()) {
    await pace.checkpoint();
    const values = valuesOf(tree, model, classNumber);
    addTreeShap(
      tree,
      (leaf) => values[leaf] * model.treeWeights[index],
      (node) => goesLeft(model, tree, node, row),
      found,
    );
  }
  return {
    base: found.base,
    bySlot: new Map([...found.bySlot].map(([slot, value]) => [positionOf(model, slot), value])),
  };
}

/** Each coefficient, times how far the row is from the mean row. */
async function ofLinear(
  { stages, learner, training, rows, pace }: Question,
  row: Row,
  classNumber: number,
): Promise<Contributions> {
  const { size, slots, values, intercepts } = (learner.model as { coefficients: Coefficients }).coefficients;
  const background = await transformAll(
    stages.slice(0, stages.indexOf(learner)),
    sampleOf(training ?? rows, BACKGROUND_ROWS),
    pace,
  );
  const means = new Float64Array(size);
  await forEachEntry(
    vectorColumnOf(background, String(learner.params.featuresCol)),
    background.rowCount,
    pace,
    (slot, value) => {
      means[slot] += value / background.rowCount;
    },
  );
  // With one margin, it is the second class's, and the first has its opposite.
  const [margin, sign] = intercepts.length > 1 ? [classNumber, 1] : [0, classNumber === 0 ? -1 : 1];
  const found: Contributions = { base: sign * intercepts[margin], bySlot: new Map() };
  for (const [place, slot] of slots.entries()) {
    const coefficient = sign * values[place * intercepts.length + margin];
    found.base += coefficient * means[slot];
    found.bySlot.set(slot, coefficient * ((row.get(slot) ?? 0) - means[slot]));
  }
  return found;
}

async function scoredRow({ stages, rows, row, pace }: Question): Promise<Table> {
  if (row > rows.rowCount) {
    throw new Problem(
      `row is ${formatCount(row)}, but there are only ${plural(rows.rowCount, "row")}.`,
      "Choose an earlier one.",
      {
        fixes: [{ kind: "field", label: "Take the first row", path: ["row"], value: undefined }],
      },
    );
  }
  const scored = await transformAll(stages, takeRows(rows, Uint32Array.of(row - 1)), pace);
  if (scored.rowCount === 1) return scored;
  throw new Problem(
    `The pipeline skips row ${formatCount(row)}, so it has no prediction.`,
    "Choose another row.",
  );
}

function strongestFirst<T extends { contribution: number }>(items: T[]): T[] {
  return items.toSorted((left, right) => Math.abs(right.contribution) - Math.abs(left.contribution));
}

/** For a column of many slots, such as text: which of the row's own entries count most. */
async function entryFigures(
  { learner, pace }: Question,
  scored: Table,
  entries: { slot: number; contribution: number }[],
): Promise<Figure[]> {
  const shown = strongestFirst(entries).slice(0, MOST_SHOWN);
  if (shown.length === 0) return [];
  const names = await nameSlots(
    shown.map(({ slot }) => slot),
    scored,
    String(learner.params.featuresCol),
    pace,
  );
  const bars = shown.map(({ slot, contribution }) => ({ name: names[slot], value: contribution }));
  return [{ kind: "bars", title: "Its own words and entries", measure: "Contribution", bars }];
}

export async function whyRow(question: Question): Promise<Explanation> {
  const { stages, learner } = question;
  const treeValues = TREE_VALUES[learner.definition.name];
  if (!treeValues && !LINEAR.includes(learner.definition.name)) {
    throw new Problem(
      `There are exact SHAP values for trees and linear models, but not for ${learner.definition.name}.`,
      "Importance and dependence work for any model.",
      {
        fixes: [{ kind: "field", label: "Show importance", path: ["view"], value: "importance" }],
      },
    );
  }
  const scored = await scoredRow(question);
  const model = requireSupervised(scored.schema);
  const [prediction] = numbersOf(scored, model.column);
  const predictedClass =
    model.task === "classification" ? model.classes?.values.indexOf(prediction) : undefined;
  const asked = classAsked(question, model, predictedClass ?? 0);
  const featuresCol = String(learner.params.featuresCol);
  const row: Row = new Map();
  rowReader(vectorColumnOf(scored, featuresCol))(0, (slot, value) => row.set(slot, value));
  const number = asked?.number ?? 1;
  const { base, bySlot } = await (treeValues
    ? ofTrees(question, treeValues, row, number)
    : ofLinear(question, row, number));

  const entries = [...bySlot].map(([slot, contribution]) => ({
    slot,
    contribution,
    column: ownerOfSlot(stages, scored, featuresCol, slot),
  }));
  const offsetCol = String(learner.params.offsetCol ?? "");
  if (offsetCol) entries.push({ slot: -1, column: offsetCol, contribution: numbersOf(scored, offsetCol)[0] });
  const byColumn = groupBy(entries, ({ column }) => column);
  const findings = strongestFirst(
    byColumn.map(([{ column }], index) => ({
      column,
      value: findField(scored.schema, column) ? valueWords(scored, column, 0) : null,
      contribution: sum(byColumn[index].map(({ contribution }) => contribution)),
    })),
  );
  const raw = base + sum(findings.map(({ contribution }) => contribution));
  const bars = findings.slice(0, MOST_SHOWN).map(({ column, value, contribution }) => ({
    name: value === null ? column : `${column} = ${shorten(value, 16)}`,
    value: contribution,
  }));
  const rest = findings.slice(MOST_SHOWN);
  if (rest.length > 0)
    bars.push({
      name: plural(rest.length, "other"),
      value: sum(rest.map(({ contribution }) => contribution)),
    });

  const answer =
    model.task === "classification" ? model.classes?.names[predictedClass ?? 0] : formatNumber(prediction);
  const text =
    `Row ${formatCount(question.row)} is predicted ${answer}. Its raw prediction${asked ? ` for ${asked.name}` : ""} is ${formatNumber(raw)}: ` +
    `that of an average row, ${formatNumber(base)}, plus these SHAP values.`;
  const ownEntries = byColumn
    .map((group) => group.filter(({ slot }) => row.has(slot)))
    .filter((group) => group.length > 1);
  return {
    findings,
    totals: { row: question.row, base, rawPrediction: raw, ...(asked && { class: asked.name }) },
    figures: [
      { kind: "note", text },
      { kind: "bars", title: "What moved this row", measure: "Contribution", bars },
      ...(await entryFigures(question, scored, ownEntries.flat())),
    ],
  };
}
