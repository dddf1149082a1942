import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { MODES_HELP, selectByTest, SELECTION_MODES, testedLabel } from "./select-by-test.ts";
import { selecting, selectorParams, type Selection } from "./selector.ts";

const share = (label: string, help: string, value: number): ReturnType<typeof param.number> =>
  param.number({ label, help, min: 0, max: 1, default: value });

const params = {
  labelCol: testedLabel,
  selectorType: param.choice({
    label: "Rule",
    help: MODES_HELP,
    options: SELECTION_MODES,
    default: "numTopFeatures",
    common: true,
  }),
  numTopFeatures: param.integer({
    label: "Slots to keep",
    help: "For numTopFeatures: how many of the best slots are kept.",
    min: 1,
    default: 50,
    worthTrying: [10, 50, 500],
    common: true,
  }),
  percentile: share("Share to keep", "For percentile: the share of the slots that is kept.", 0.1),
  fpr: share("Largest p-value", "For fpr: a slot is kept if its p-value is below this.", 0.05),
  fdr: share(
    "False discovery rate",
    "For fdr: the share of the kept slots that may be there by chance.",
    0.05,
  ),
  fwe: share("Family-wise error rate", "For fwe: the chance that any kept slot is there by chance.", 0.05),
  ...selectorParams,
};

export const chiSqSelector = defineStage<typeof params, Selection>({
  name: "ChiSqSelector",
  title: "Select by chi-square",
  help: "Keeps the categorical slots that depend most on the class. UnivariateFeatureSelector does this and more.",
  family: "Selection",
  followsSpark: { level: "exact" },
  id: "select",
  params,
  ...selecting,
  fit: (values, table, pace) =>
    selectByTest(
      { ...values, test: "χ²", mode: values.selectorType, threshold: values[values.selectorType] },
      table,
      pace,
    ),
});
