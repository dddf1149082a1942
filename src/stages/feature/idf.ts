import { isRecord } from "../../base/collections.ts";
import { plural } from "../../base/words.ts";
import { param } from "../../pipeline/params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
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
import { MOST_ROWS } from "./views.ts";

export type Frequencies = SlotFigures<"docFreq"> & { numDocs: number };

const params = {
  inputCol: { ...vectorCol, label: "Counts", help: "The vector column of word counts." },
  minDocFreq: param.integer({
    label: "In at least",
    help: "A word in fewer training rows than this gets the weight 0.",
    default: 0,
    min: 0,
    worthTrying: [0, 2, 5],
    common: true,
  }),
  outputCol: { ...scaledCol, starter: "weighted" },
};

export function weightOf(docFreq: number, numDocs: number, minDocFreq: number): number {
  return docFreq >= minDocFreq ? Math.log((numDocs + 1) / (docFreq + 1)) : 0;
}

function weightsOf({ figures, numDocs }: Frequencies, minDocFreq: number): Float64Array {
  return figures.docFreq.map((docFreq) => weightOf(docFreq, numDocs, minDocFreq));
}

export function commonestPlaces(docFreq: Float64Array): number[] {
  const least = Math.max(1, docFreq.toSorted().at(-MOST_ROWS) ?? 0);
  return [...docFreq.keys()]
    .filter((place) => docFreq[place] >= least)
    .toSorted((left, right) => docFreq[right] - docFreq[left])
    .slice(0, MOST_ROWS);
}

export const idf = defineStage({
  name: "IDF",
  title: "Weigh rare words",
  help: "Weighs word counts so that a word in few rows counts for more than one that is in most.",
  family: "Text",
  followsSpark: { level: "exact" },
  id: "idf",
  params,
  adds: scaledFields,

  async fit({ inputCol }, table, pace): Promise<Frequencies> {
    const { slots, positives: docFreq } = await slotStatistics(
      vectorsIn(table, inputCol),
      table.rowCount,
      pace,
    );
    return {
      ...(await slotFigures(
        table,
        inputCol,
        { slots, figures: { docFreq } },
        pace,
        commonestPlaces(docFreq),
      )),
      numDocs: table.rowCount,
    };
  },

  transform(model, values, table, pace) {
    const weights = weightsOf(model, values.minDocFreq);
    const ofUnseen = weightOf(0, model.numDocs, values.minDocFreq);
    const scale = (value: number, place: number): number => value * (place < 0 ? ofUnseen : weights[place]);
    return withScaled(table, values, model, { scale }, pace);
  },

  isModel: (value) => isSlotFigures(value, ["docFreq"]) && isRecord(value) && Number.isInteger(value.numDocs),

  show(model, { minDocFreq }): View[] {
    const columns = { Rows: model.figures.docFreq, Weight: weightsOf(model, minDocFreq) };
    return figureViews(model, `The commonest in ${plural(model.numDocs, "training row")}`, columns);
  },
});
