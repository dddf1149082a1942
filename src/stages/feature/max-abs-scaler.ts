import { defineStage } from "../../pipeline/stage.ts";
import { slotStatistics } from "../../stats/slot-statistics.ts";
import { scaledCol, vectorCol, vectorsIn } from "./map-vectors.ts";
import {
  figureViews,
  isSlotFigures,
  scaledFields,
  slotFigures,
  withScaled,
  type SlotFigures,
} from "./slot-figures.ts";

export const maxAbsScaler = defineStage({
  name: "MaxAbsScaler",
  title: "Scale by the largest",
  help: "Divides every slot of a vector by its largest size, into -1 to 1. Zeros stay zero.",
  family: "Scaling",
  followsSpark: { level: "exact" },
  id: "scale",
  params: { inputCol: vectorCol, outputCol: scaledCol },
  adds: scaledFields,

  async fit({ inputCol }, table, pace): Promise<SlotFigures<"maxAbs">> {
    const { slots, min, max } = await slotStatistics(vectorsIn(table, inputCol), table.rowCount, pace);
    const maxAbs = min.map((least, place) => Math.max(Math.abs(least), Math.abs(max[place])));
    return slotFigures(table, inputCol, { slots, figures: { maxAbs } }, pace);
  },

  transform(model, values, table, pace) {
    const factors = model.figures.maxAbs.map((largest) => (largest === 0 ? 1 : 1 / largest));
    const scale = (value: number, place: number): number => (place < 0 ? value : value * factors[place]);
    return withScaled(table, values, model, { scale }, pace);
  },

  isModel: (value) => isSlotFigures(value, ["maxAbs"]),
  show: (model) => figureViews(model, "The training rows", { "Largest size": model.figures.maxAbs }),
});
