// The stages that learn something of each slot of a vector: scalers, word weights, selectors and PCA.
import { Problem } from "../../base/problem.ts";
import { ensure } from "../../formats/common/binary.ts";
import type { Vocabulary } from "../../stages/feature/count-vectorizer.ts";
import { commonestPlaces, weightOf, type Frequencies } from "../../stages/feature/idf.ts";
import { loadingsOf, type Components } from "../../stages/feature/pca.ts";
import type { Selection } from "../../stages/feature/selector.ts";
import type { SlotFigures } from "../../stages/feature/slot-figures.ts";
import { MOST_ROWS } from "../../stages/feature/views.ts";
import { rankedSlots } from "../../stages/ranking.ts";
import { namesRead, oneRow, type Codec, type Reading } from "../codec.ts";
import {
  allSlots,
  asMatrix,
  asVector,
  byColumns,
  denseMatrix,
  denseVector,
  INTEGERS,
  MATRIX,
  runsOf,
  spread,
  usedSlots,
  VECTOR,
  zeros,
} from "../linalg.ts";
import { asCount, asNumbers, asTexts } from "../values.ts";

const SAME_WEIGHT = 1e-12;

function pick(vector: Float64Array, slots: Int32Array): Float64Array {
  return Float64Array.from(slots, (slot) => vector[slot]);
}

function shownOf(
  reading: Reading,
  size: number,
  slots: Int32Array,
  places: number[],
): SlotFigures<never>["shown"] {
  const shown = places.map((place) => slots[place]);
  const names = namesRead(reading, size, shown);
  return { places, names: shown.map((slot) => names[slot]) };
}

/** `columns` gives Spark's name for each figure, in Spark's order. With `keepsZeros`, figures of 0 do not mean an unused slot. */
function scaler(columns: Record<string, string>, { keepsZeros = false } = {}): Codec<SlotFigures<string>> {
  const names = Object.keys(columns);
  return {
    async read(reading) {
      const row = await reading.folder.onlyRow();
      const vectors = names.map((name) => asVector(row[columns[name]]));
      const size = vectors[0].length;
      ensure(vectors.every(({ length }) => length === size));
      const slots = keepsZeros ? allSlots(size) : usedSlots(vectors);
      const figures = Object.fromEntries(names.map((name, index) => [name, pick(vectors[index], slots)]));
      const places = [...slots.subarray(0, MOST_ROWS).keys()];
      return { size, slots, figures, shown: shownOf(reading, size, slots, places) };
    },
    write: ({ size, slots, figures }) =>
      oneRow(
        Object.fromEntries(names.map((name) => [columns[name], VECTOR])),
        Object.fromEntries(
          names.map((name) => [columns[name], denseVector(spread(size, slots, figures[name]))]),
        ),
      ),
  };
}

export const standardScaler = scaler({ std: "std", mean: "mean" });
export const minMaxScaler = scaler({ min: "originalMin", max: "originalMax" });
export const maxAbsScaler = scaler({ maxAbs: "maxAbs" });
export const robustScaler = scaler({ range: "range", median: "median" }, { keepsZeros: true });

export const countVectorizer: Codec<Vocabulary> = {
  read: async ({ folder }) => ({ vocabulary: asTexts((await folder.onlyRow()).vocabulary) }),
  write: ({ vocabulary }) => oneRow({ vocabulary: { list: "string" } }, { vocabulary }),
};

export const idf: Codec<Frequencies> = {
  async read(reading) {
    const row = await reading.folder.onlyRow();
    const [weights, counts, numDocs] = [asVector(row.idf), asNumbers(row.docFreq), asCount(row.numDocs)];
    const follows = (weight: number, slot: number): boolean =>
      Math.abs(weight - weightOf(counts[slot], numDocs, Number(reading.params.minDocFreq))) < SAME_WEIGHT;
    if (counts.length !== weights.length || !weights.every(follows))
      throw new Problem(
        `The weights in ${reading.folder.path}data do not follow from its counts and minDocFreq, as when Spark 2 fitted it.`,
        "Fit it again in Spark 3 or 4.",
      );
    const slots = usedSlots([counts]);
    const docFreq = pick(counts, slots);
    const shown = shownOf(reading, counts.length, slots, commonestPlaces(docFreq));
    return { size: counts.length, slots, figures: { docFreq }, shown, numDocs };
  },
  write({ size, slots, figures, numDocs }, { minDocFreq }) {
    const counts = spread(size, slots, figures.docFreq);
    const weights = counts.map((count) => weightOf(count, numDocs, Number(minDocFreq)));
    return oneRow(
      { idf: VECTOR, docFreq: { list: "long" }, numDocs: "long" },
      { idf: denseVector(weights), docFreq: Array.from(counts, BigInt), numDocs: BigInt(numDocs) },
    );
  },
};

export const selector: Codec<Selection> = {
  async read(reading) {
    const kept = Int32Array.from(asNumbers((await reading.folder.onlyRow()).selectedFeatures)).toSorted();
    ensure(kept.every((slot) => slot >= 0));
    const least = (kept.at(-1) ?? -1) + 1;
    const size = Math.max(least, reading.flow.sizeOf(String(reading.params.featuresCol)) ?? 0);
    const names = namesRead(reading, size, kept.subarray(0, MOST_ROWS));
    return { size: null, kept, names, ranked: [], measures: [] };
  },
  write: ({ kept }) => oneRow({ selectedFeatures: INTEGERS }, { selectedFeatures: [...kept] }),
};

export const pca: Codec<Components> = {
  async read(reading) {
    const row = await reading.folder.onlyRow();
    const matrix = asMatrix(row.pc);
    const size = matrix.rowCount;
    const directions = runsOf(byColumns(matrix), matrix.columnCount);
    const model = {
      size,
      slots: allSlots(size),
      directions,
      shares: asVector(row.explainedVariance),
      names: {},
    };
    return { ...model, names: namesRead(reading, size, rankedSlots(loadingsOf(model))) };
  },
  write({ size, slots, directions, shares }) {
    const k = directions.length;
    const byPlace = zeros(slots.length * k).map((_, at) => directions[at % k][Math.floor(at / k)]);
    return oneRow(
      { pc: MATRIX, explainedVariance: VECTOR },
      {
        pc: denseMatrix(size, k, spread(size, slots, byPlace, k)),
        explainedVariance: denseVector(shares.subarray(0, k)),
      },
    );
  },
};
