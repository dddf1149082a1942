// The kinds of test as the form offers them, and what each starts with.
import type { TestCell, TestKind } from "../../../src/cells/test/fields.ts";
import { namesOfType, NUMERIC, type Schema } from "../../../src/table/schema.ts";

const MOST_STARTING_COLUMNS = 12;

interface KindWords {
  title: string;
  question: string;
  /** By field, for those that name columns. */
  labels: Partial<Record<keyof TestCell, string>>;
}

export const KINDS: Record<TestKind, KindWords> = {
  correlation: {
    title: "Correlation",
    question: "Which numbers move together?",
    labels: { columns: "Columns" },
  },
  independence: {
    title: "Chi-square: independence",
    question: "Are two columns of categories related?",
    labels: { column: "Down", by: "Across" },
  },
  goodnessOfFit: {
    title: "Chi-square: goodness of fit",
    question: "Are the categories as common as expected?",
    labels: { column: "Categories" },
  },
  features: {
    title: "Chi-square: each feature",
    question: "Which columns are related to a label?",
    labels: { columns: "Features", by: "Label" },
  },
  distribution: {
    title: "Kolmogorov-Smirnov: one sample",
    question: "Does a column follow a distribution?",
    labels: { column: "Numbers" },
  },
  twoSamples: {
    title: "Kolmogorov-Smirnov: two samples",
    question: "Are two samples distributed alike?",
    labels: { column: "Numbers", by: "Split by", other: "Or compare with" },
  },
  ab: {
    title: "A/B test",
    question: "Do two groups differ in their mean?",
    labels: { column: "Outcome", by: "Group", batchCol: "Batches by" },
  },
};

/** The likeliest columns, so that a new test shows a result at once. */
export function startingFields(kind: TestKind, schema: Schema): Partial<TestCell> {
  const amounts = [...namesOfType(schema, ["double"]), ...namesOfType(schema, ["integer"])];
  const categories = [
    ...namesOfType(schema, ["string", "boolean"]),
    ...namesOfType(schema, ["integer"]).toReversed(),
  ];
  const [amount] = amounts;
  const by = categories.find((name) => name !== amount);
  switch (kind) {
    case "correlation":
      return { columns: namesOfType(schema, NUMERIC).slice(0, MOST_STARTING_COLUMNS) };
    case "independence":
      return { column: categories[0], by: categories[1] };
    case "goodnessOfFit":
      return { column: categories[0] };
    case "features":
      return { columns: categories.slice(1, 1 + MOST_STARTING_COLUMNS), by: categories[0] };
    case "distribution":
      return { column: amount };
    default:
      return { column: amount, by };
  }
}
