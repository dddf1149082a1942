import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { slotStatistics } from "../../stats/slot-statistics.ts";
import { fillingWarning, scaledCol, vectorCol, vectorsIn, type ZeroFilling } from "./map-vectors.ts";
import {
  figureViews,
  isSlotFigures,
  scaledFields,
  slotFigures,
  standardising,
  withScaled,
  type SlotFigures,
} from "./slot-figures.ts";

const CENTRING: ZeroFilling = {
  cause: "withMean",
  advice: "Leave it off, so that sparse rows stay sparse.",
  fixes: [{ kind: "param", label: "Turn withMean off", param: "withMean", value: false }],
};

const params = {
  inputCol: vectorCol,
  withMean: param.flag({
    label: "Centre",
    help: "Subtract each slot's mean. This makes sparse rows dense.",
    default: false,
    common: true,
  }),
  withStd: param.flag({
    label: "Scale",
    help: "Divide each slot by its standard deviation.",
    default: true,
    common: true,
  }),
  outputCol: scaledCol,
};

export const standardScaler = defineStage({
  name: "StandardScaler",
  title: "Standardise",
  help: "Gives every slot of a vector a standard deviation of 1, and a mean of 0 if asked.",
  family: "Scaling",
  followsSpark: { level: "exact" },
  id: "scale",
  params,
  adds: scaledFields,
  warns: ({ inputCol, withMean }, input) =>
    withMean ? fillingWarning(CENTRING, input, inputCol) : undefined,

  async fit({ inputCol }, table, pace): Promise<SlotFigures<"mean" | "std">> {
    const { slots, mean, std } = await slotStatistics(vectorsIn(table, inputCol), table.rowCount, pace);
    return slotFigures(table, inputCol, { slots, figures: { mean, std } }, pace);
  },

  transform(model, values, table, pace) {
    const { mean, std } = model.figures;
    const scale = standardising(values.withMean ? mean : undefined, values.withStd ? std : undefined);
    return withScaled(table, values, model, { scale, filling: values.withMean ? CENTRING : undefined }, pace);
  },

  isModel: (value) => isSlotFigures(value, ["mean", "std"]),
  show: (model) =>
    figureViews(model, "The training rows", {
      Mean: model.figures.mean,
      "Standard deviation": model.figures.std,
    }),
});
