import { isRecord } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { Problem } from "../../base/problem.ts";
import { formatCount, formatNumber, quote } from "../../base/words.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import type { PackedRows } from "../../table/packed-rows.ts";
import type { Field } from "../../table/schema.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { courseWords, UNKNOWN_COURSE } from "../convergence.ts";
import { describeSlot, packedFeatures } from "../feature-rows.ts";

import { isRankings, rankedSlots, rankSlots, type Rankings } from "../ranking.ts";
import { isSlotNames, nameSlots, slotName, type SlotNames } from "../slot-names.ts";
import { requireWidth } from "../width.ts";
import { ldaParams, priorsOf, type LdaValues } from "./lda-params.ts";
import { learnByCounting, learnOnline } from "./topic-training.ts";
import { logPerplexity, topicShares, topicTotals, type Topics } from "./topics.ts";

/** A quarter of a gigabyte. */
const MOST_WEIGHTS = 2 ** 25;
const WORDS_IN_A_LINE = 10;

export interface TopicModel extends Topics {
  /** By topic, the words with the largest shares. */
  topWords: Rankings;
  names: SlotNames;
  /** On the training rows. NaN in the folds of a search, and for a model from Spark. */
  logPerplexity: number;
}

async function readCounts({ featuresCol }: LdaValues, table: Table, pace: Pace): Promise<PackedRows> {
  const documents = await packedFeatures(table, featuresCol, pace);
  const negative = documents.values.findIndex((count) => count < 0);
  if (negative < 0) return documents;
  throw new Problem(
    `featuresCol: ${describeSlot(table, featuresCol, documents.slots[documents.places[negative]])} is negative in some rows, but LDA takes counts.`,
    "Give it the column of a CountVectorizer.",
    { param: "featuresCol" },
  );
}

function train(documents: PackedRows, values: LdaValues, onProgress: (share: number) => void): TopicModel {
  const { k, featuresCol } = values;
  if (documents.values.length === 0)
    throw new Problem(`featuresCol: ${quote(featuresCol)} holds no words.`, "Check the stages before it.", {
      param: "featuresCol",
    });
  if (documents.size * k > MOST_WEIGHTS) {
    throw new Problem(
      `k: ${formatCount(k)} topics over ${formatCount(documents.size)} words are more than memory holds.`,
      "Lower k, or keep a smaller vocabulary.",
      { param: "k" },
    );
  }
  const learn = values.optimizer === "em" ? learnByCounting : learnOnline;
  const topics = learn(documents, priorsOf(values), values, onProgress);
  const totals = topicTotals(topics.weights, k);
  // Only words that occur: an unused slot keeps some of the weight that it started with.
  const { slots } = documents;
  const topWords = rankSlots(
    slots,
    k,
    (place, topic) => topics.weights[slots[place] * k + topic] / totals[topic],
  );
  return { ...topics, topWords, names: {}, logPerplexity: Number.NaN };
}

function topicField({ topicDistributionCol, k }: LdaValues): Field {
  return { name: topicDistributionCol, type: "vector", segments: [{ name: "topic", size: k }] };
}

function show({ topWords, names, logPerplexity: bound }: TopicModel): View[] {
  const topics = topWords.map((words, topic) => ({
    name: `Topic ${topic}`,
    bars: words.map(({ slot, value }) => ({ name: slotName(names, slot), value })),
  }));
  const text = `The perplexity on the training rows is at most ${formatNumber(Math.exp(bound))} (logPerplexity ${formatNumber(bound)}). Lower is better.`;
  return [
    { kind: "note", text: Number.isNaN(bound) ? courseWords(UNKNOWN_COURSE) : text },
    {
      kind: "table",
      title: "Topics",
      columns: ["Topic", "Top words"],
      rows: topics.map(({ name, bars }) => [
        name,
        bars
          .slice(0, WORDS_IN_A_LINE)
          .map((bar) => bar.name)
          .join(" · "),
      ]),
      isWide: true,
    },
    {
      kind: "choice",
      title: "Topic",
      options: topics.map(({ name, bars }) => ({
        name,
        views: [
          { kind: "bars", title: `The words of ${name.toLowerCase()}`, measure: "Share of the topic", bars },
        ],
      })),
    },
  ];
}

export const lda = defineStage<typeof ldaParams, TopicModel, PackedRows>({
  name: "LDA",
  title: "Topics",
  help: "Finds topics in texts from their word counts, and gives each text its share of every topic.",
  family: "Clustering",
  followsSpark: {
    level: "close",
    note: "It takes Spark's draws and steps, and agrees to 1e-7. After em, Spark starts each document's shares at random, so those agree to about 1e-3.",
  },
  id: "topics",
  params: ldaParams,

  adds(values) {
    priorsOf(values);
    return [topicField(values)];
  },

  training: {
    preparedFrom: ["featuresCol"],
    prepare: readCounts,
    train,
    cost: ({ k, maxIter }) => k * (maxIter + 1),
    annotate: async (model, values, table, pace) => ({
      ...model,
      names: await nameSlots(rankedSlots(model.topWords), table, values.featuresCol, pace),
      logPerplexity: await logPerplexity(model, await readCounts(values, table, pace), pace),
    }),
  },

  async transform(model, values, table, pace): Promise<Table> {
    requireWidth(table, values.featuresCol, model.weights.length / values.k);
    const shares = await topicShares(model, await readCounts(values, table, pace), pace);
    return withColumn(table, topicField(values), {
      kind: "dense",
      size: values.k,
      values: shares,
      rows: null,
      missing: null,
    });
  },

  isModel: (value, { k }) =>
    isRecord(value) &&
    value.weights instanceof Float64Array &&
    value.weights.length % k === 0 &&
    value.docConcentration instanceof Float64Array &&
    value.docConcentration.length === k &&
    typeof value.topicConcentration === "number" &&
    typeof value.logPerplexity === "number" &&
    isRankings(value.topWords, k) &&
    isSlotNames(value.names),

  show,
  report: ({ topWords, names, docConcentration, logPerplexity: bound }) => ({
    terms: topWords.map((words) => words.map(({ slot }) => slotName(names, slot))),
    termIndices: topWords.map((words) => words.map(({ slot }) => slot)),
    termWeights: topWords.map((words) => words.map(({ value }) => value)),
    docConcentration: [...docConcentration],
    ...(!Number.isNaN(bound) && { logPerplexity: bound }),
  }),
});
