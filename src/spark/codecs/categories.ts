// The stages that number, encode, bucket or fill in single columns.
import { sum } from "../../base/collections.ts";
import { ensure } from "../../formats/common/binary.ts";
import { pairsOf } from "../../stages/feature/column-pairs.ts";
import type { Filling } from "../../stages/feature/imputer.ts";
import type { Categories } from "../../stages/feature/string-indexer.ts";
import { nameOf, type Encoding } from "../../stages/feature/target-encoder.ts";
import type { Model as Recodings } from "../../stages/feature/vector-indexer.ts";
import type { Recoding } from "../../table/column.ts";
import { slotAt } from "../../table/slots.ts";
import { oneRow, segmentsRead, type Codec } from "../codec.ts";
import { Double } from "../folder-files.ts";
import { allSlots, DOUBLES, INTEGERS } from "../linalg.ts";
import { withNumbers } from "../param-json.ts";
import type { SavedFolder } from "../saved-folder.ts";
import { asCount, asList, asNumber, asNumbers, asRecord, asTexts, numbered } from "../values.ts";

/** Spark keeps the figures of all rows as those of this category. */
const ALL_CATEGORIES = 2 ** 31 - 1;

export async function labelsIn(folder: SavedFolder): Promise<string[][]> {
  return asList((await folder.onlyRow()).labelsArray).map(asTexts);
}

export const stringIndexer: Codec<{ columns: Categories[] }> = {
  read: async ({ folder }) => ({ columns: (await labelsIn(folder)).map((labels) => ({ labels })) }),
  write: ({ columns }) =>
    oneRow(
      { labelsArray: { list: { list: "string" } } },
      { labelsArray: columns.map(({ labels }) => labels) },
    ),
};

export const oneHotEncoder: Codec<{ categorySizes: number[] }> = {
  read: async ({ folder }) => ({ categorySizes: [...asNumbers((await folder.onlyRow()).categorySizes)] }),
  write: ({ categorySizes }) => oneRow({ categorySizes: INTEGERS }, { categorySizes }),
};

export const imputer: Codec<{ columns: Filling[] }> = {
  async read({ folder, params, flow }) {
    const row = await folder.onlyRow();
    const own = pairsOf(params);
    const columns = pairsOf(folder.params).map(({ input }, index) => ({
      value: asNumber(row[input]),
      isInteger: flow.field(own[index].input)?.type === "integer",
    }));
    return { columns };
  },
  write({ columns }, params) {
    const names = pairsOf(params).map(({ input }) => input);
    return oneRow(
      Object.fromEntries(names.map((name) => [name, "double"])),
      Object.fromEntries(names.map((name, index) => [name, columns[index].value])),
    );
  },
};

/** Spark fits it to a Bucketizer, whose params hold all that it learned. */
export const quantileDiscretizer: Codec<{ splits: number[][] }> = {
  classNames: ["Bucketizer"],
  learnedParams: ["splits", "splitsArray"],
  async read({ folder: { params } }) {
    const lists = asList(withNumbers(params.inputCols ? params.splitsArray : [params.splits]));
    return { splits: lists.map((list) => [...asNumbers(list)]) };
  },
  write({ splits }, { inputCols }) {
    const lists = splits.map((list) => list.map((edge) => new Double(edge)));
    const lacking = { numBuckets: undefined, numBucketsArray: undefined, relativeError: undefined };
    return { params: lacking, moreParams: inputCols ? { splitsArray: lists } : { splits: lists[0] } };
  },
};

export const targetEncoder: Codec<Encoding> = {
  async read({ folder, params, flow }) {
    const pairs = pairsOf(params);
    let overallMean = Number.NaN;
    const tallies = numbered(await folder.rows(), "index").map((row, index) => {
      const [categories, counts, stats] = [row.categories, row.counts, row.stats].map(asNumbers);
      ensure(counts.length === categories.length && stats.length === categories.length);
      const means = params.targetType === "binary" ? stats.map((total, at) => total / counts[at]) : stats;
      const order = [...categories.keys()].toSorted((left, right) => categories[left] - categories[right]);
      const last = order.pop() ?? -1;
      ensure(categories[last] === ALL_CATEGORIES);
      overallMean = means[last];
      const sorted = (list: Float64Array): Float64Array => Float64Array.from(order, (at) => list[at]);
      const field = flow.field(pairs[index].input) ?? { name: "", type: "double" };
      const names = order.map((at) => nameOf(field, categories[at]));
      return { categories: sorted(categories), names, counts: sorted(counts), means: sorted(means) };
    });
    return { tallies, overallMean };
  },
  write({ tallies, overallMean }, { targetType }) {
    const rows = tallies.map((tally, index) => {
      const counts = [...tally.counts, sum(tally.counts)];
      const means = [...tally.means, overallMean];
      const stats = targetType === "binary" ? means.map((mean, at) => Math.round(mean * counts[at])) : means;
      return { index, categories: [...tally.categories, ALL_CATEGORIES], counts, stats };
    });
    const fields = { index: "integer", categories: DOUBLES, counts: DOUBLES, stats: DOUBLES } as const;
    return { tables: { data: { fields, rows } } };
  },
};

function recodingIn(map: unknown): Recoding {
  const entries = asList(map)
    .map(asRecord)
    .toSorted((left, right) => asNumber(left.key) - asNumber(right.key));
  return {
    seen: Float64Array.from(entries, ({ key }) => asNumber(key)),
    codes: Int32Array.from(entries, ({ value }) => asNumber(value)),
  };
}

export const vectorIndexer: Codec<Recodings> = {
  async read(reading) {
    const { numFeatures, categoryMaps } = await reading.folder.onlyRow();
    const slots = [...allSlots(asCount(numFeatures))];
    const segments = segmentsRead(reading, slots.length);
    const maps = new Map(
      asList(categoryMaps)
        .map(asRecord)
        .map(({ key, value }) => [key, value]),
    );
    return {
      names: slots.map((slot) => slotAt(segments, slot).name),
      recodings: slots.map((slot) => (maps.has(slot) ? recodingIn(maps.get(slot)) : null)),
    };
  },
  write({ recodings }) {
    const categoryMaps = new Map<number, Map<number, number>>();
    for (const [slot, recoding] of recodings.entries()) {
      if (recoding)
        categoryMaps.set(
          slot,
          new Map(Array.from(recoding.seen, (value, at) => [value, recoding.codes[at]])),
        );
    }
    return oneRow(
      {
        numFeatures: "integer",
        categoryMaps: { key: "integer", value: { key: "double", value: "integer" } },
      },
      { numFeatures: recodings.length, categoryMaps },
    );
  },
};
