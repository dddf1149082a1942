import { param } from "../../pipeline/params.ts";
import { defineStage } from "../../pipeline/stage.ts";
import { slotStatistics } from "../../stats/slot-statistics.ts";
import { vectorsIn } from "./map-vectors.ts";
import { selecting, selectionOf, selectorParams, type Selection } from "./selector.ts";
import { figure } from "./views.ts";

const params = {
  varianceThreshold: param.number({
    label: "Least variance",
    help: "A slot is kept if its sample variance is above this. With 0, only constant slots are left out.",
    min: 0,
    default: 0,
    worthTrying: [0, 0.01, 0.1],
    common: true,
  }),
  ...selectorParams,
};

export const varianceThresholdSelector = defineStage<typeof params, Selection>({
  name: "VarianceThresholdSelector",
  title: "Select by variance",
  help: "Leaves out the slots that barely vary.",
  family: "Selection",
  followsSpark: { level: "exact" },
  id: "varying",
  params,
  ...selecting,

  async fit({ featuresCol, varianceThreshold }, table, pace): Promise<Selection> {
    const { slots, variance, min, max } = await slotStatistics(
      vectorsIn(table, featuresCol),
      table.rowCount,
      pace,
    );
    const variances = new Map(
      Array.from(slots, (slot, place) => [slot, min[place] === max[place] ? 0 : variance[place]]),
    );
    const varianceOf = (slot: number): number => variances.get(slot) ?? 0;
    // A slot with NaN in it has no variance to compare, and comes last.
    const order = [...slots].toSorted((left, right) => (varianceOf(right) || 0) - (varianceOf(left) || 0));
    const kept = order.filter((slot) => varianceOf(slot) > varianceThreshold);
    const figuresOf = (slot: number): (number | string)[] => [figure(varianceOf(slot))];
    return selectionOf({ order, kept, measures: ["Variance"], figuresOf }, table, featuresCol, pace);
  },
});
