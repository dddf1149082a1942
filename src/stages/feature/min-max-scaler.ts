import { Problem } from "../../base/problem.ts";
import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { slotStatistics } from "../../stats/slot-statistics.ts";
import type { Field } from "../../table/schema.ts";
import { fillingWarning, scaledCol, vectorCol, vectorsIn, type ZeroFilling } from "./map-vectors.ts";
import {
  figureViews,
  isSlotFigures,
  scaledFields,
  slotFigures,
  withScaled,
  type SlotFigures,
} from "./slot-figures.ts";

const SHIFTING: ZeroFilling = {
  cause: "MinMaxScaler",
  advice: "Use a MaxAbsScaler in its place, which keeps sparse rows sparse.",
  fixes: [{ kind: "class", label: "Use MaxAbsScaler", name: "MaxAbsScaler" }],
};

const params = {
  inputCol: vectorCol,
  min: param.number({
    label: "From",
    help: "What a slot's smallest training value becomes.",
    default: 0,
    worthTrying: [-1, 0],
    common: true,
    brief: "from {}",
  }),
  max: param.number({
    label: "To",
    help: "What a slot's largest training value becomes.",
    default: 1,
    common: true,
    brief: "to {}",
  }),
  outputCol: scaledCol,
};

export const minMaxScaler = defineStage({
  name: "MinMaxScaler",
  title: "Scale to a range",
  help: "Stretches every slot of a vector to one range, such as 0 to 1.",
  family: "Scaling",
  followsSpark: { level: "exact" },
  id: "scale",
  params,

  adds(values, input): Field[] {
    if (values.min < values.max) return scaledFields(values, input);
    throw new Problem(
      `min is ${values.min}, but must be below max, which is ${values.max}.`,
      "Change one of them.",
      { param: "min" },
    );
  },

  warns: ({ inputCol }, input) => fillingWarning(SHIFTING, input, inputCol),

  async fit({ inputCol }, table, pace): Promise<SlotFigures<"min" | "max">> {
    const { slots, min, max } = await slotStatistics(vectorsIn(table, inputCol), table.rowCount, pace);
    return slotFigures(table, inputCol, { slots, figures: { min, max } }, pace);
  },

  transform(model, values, table, pace) {
    const { min, max } = model.figures;
    const factors = min.map((least, place) =>
      max[place] === least ? 0 : (values.max - values.min) / (max[place] - least),
    );
    function scale(value: number, place: number): number {
      if (Number.isNaN(value)) return value;
      if (place < 0 || factors[place] === 0) return (values.min + values.max) / 2;
      return (value - min[place]) * factors[place] + values.min;
    }
    return withScaled(table, values, model, { scale, filling: SHIFTING }, pace);
  },

  isModel: (value) => isSlotFigures(value, ["min", "max"]),
  show: (model) =>
    figureViews(model, "The training rows", { Smallest: model.figures.min, Largest: model.figures.max }),
});
