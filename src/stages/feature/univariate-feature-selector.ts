import { Problem } from "../../base/problem.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { MODES_HELP, selectByTest, SELECTION_MODES, testedLabel } from "./select-by-test.ts";
import { selecting, selectorParams, type Selection } from "./selector.ts";

const KINDS = ["categorical", "continuous"] as const;
const DEFAULT_THRESHOLDS = { numTopFeatures: 50, percentile: 0.1, fpr: 0.05, fdr: 0.05, fwe: 0.05 };

const params = {
  labelCol: testedLabel,
  featureType: param.choice({
    label: "Kind of features",
    help: "Categories are tested by chi-square, and amounts by an F test.",
    options: KINDS,
    starter: "continuous",
    common: true,
  }),
  labelType: param.choice({
    label: "Kind of label",
    help: "Whether the label holds classes or amounts.",
    options: KINDS,
    starter: "continuous",
    common: true,
  }),
  selectionMode: param.choice({
    label: "Rule",
    help: MODES_HELP,
    options: SELECTION_MODES,
    default: "numTopFeatures",
    common: true,
  }),
  selectionThreshold: param.number({
    label: "Threshold",
    help: "The rule's number, share or rate. Unset, it is 50 slots, a share of 0.1, or a rate of 0.05.",
    min: 0,
    optional: true,
    worthTrying: [5, 10, 50],
    common: true,
  }),
  ...selectorParams,
};

function checkValues({
  featureType,
  labelType,
  selectionMode,
  selectionThreshold,
}: ValuesOf<typeof params>): void {
  if (featureType === "categorical" && labelType === "continuous") {
    throw new Problem(
      "featureType: There is no test of categories against an amount.",
      'Set it to "continuous".',
      {
        param: "featureType",
        fixes: [{ kind: "param", label: "Set it to continuous", param: "featureType", value: "continuous" }],
      },
    );
  }
  const isCount = selectionMode === "numTopFeatures";
  if (
    selectionThreshold === undefined ||
    (isCount ? Number.isInteger(selectionThreshold) && selectionThreshold >= 1 : selectionThreshold <= 1)
  )
    return;
  throw new Problem(
    `selectionThreshold must be ${isCount ? "a whole number of at least 1" : "from 0 to 1"} for ${selectionMode}, not ${selectionThreshold}.`,
    `Try ${DEFAULT_THRESHOLDS[selectionMode]}.`,
    {
      param: "selectionThreshold",
      fixes: [{ kind: "param", label: "Use the default", param: "selectionThreshold", value: undefined }],
    },
  );
}

export const univariateFeatureSelector = defineStage<typeof params, Selection>({
  name: "UnivariateFeatureSelector",
  title: "Select by a test",
  help: "Tests each slot against the label by itself, and keeps those that tell most.",
  family: "Selection",
  followsSpark: { level: "exact" },
  id: "select",
  params,
  ...selecting,

  adds(values) {
    checkValues(values);
    return selecting.adds(values);
  },

  fit(values, table, pace) {
    const {
      featureType,
      labelType,
      selectionMode: mode,
      selectionThreshold: threshold = DEFAULT_THRESHOLDS[mode],
    } = values;
    const forAmounts = labelType === "categorical" ? "ANOVA" : "regression";
    return selectByTest(
      { ...values, test: featureType === "categorical" ? "χ²" : forAmounts, mode, threshold },
      table,
      pace,
    );
  },
});
