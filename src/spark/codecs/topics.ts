// LDA. Spark saves what em fitted as a graph of words and documents, of which only the words are needed.
import { ensure } from "../../formats/common/binary.ts";
import type { TopicModel } from "../../stages/clustering/lda.ts";
import { GAMMA_SHAPE, topicTotals, type Topics } from "../../stages/clustering/topics.ts";
import { rankedSlots, rankSlots } from "../../stages/ranking.ts";
import { namesRead, oneRow, type Codec } from "../codec.ts";
import {
  allSlots,
  asMatrix,
  asVector,
  byRows,
  denseMatrix,
  denseVector,
  MATRIX,
  VECTOR,
  zeros,
} from "../linalg.ts";
import type { SavedFolder } from "../saved-folder.ts";
import { asCount, asNumber, asNumbers } from "../values.ts";

async function localTopics(folder: SavedFolder): Promise<Topics> {
  const row = await folder.onlyRow();
  ensure(row.gammaShape === GAMMA_SHAPE);
  return {
    weights: byRows(asMatrix(row.topicsMatrix)),
    docConcentration: asVector(row.docConcentration),
    topicConcentration: asNumber(row.topicConcentration),
  };
}

async function distributedTopics(folder: SavedFolder): Promise<Topics> {
  const inner = await folder.inside("oldModel");
  const { k, vocabSize, docConcentration, topicConcentration } = inner.metadata;
  const weights = zeros(asCount(vocabSize) * asCount(k));
  for (const { id, topicWeights } of await inner.rows("data/topicCounts")) {
    // Documents count up from 0, and words down from -1.
    const slot = -1 - asNumber(id);
    if (slot >= 0) weights.set(asVector(topicWeights), slot * asCount(k));
  }
  return {
    weights,
    docConcentration: asNumbers(docConcentration),
    topicConcentration: asNumber(topicConcentration),
  };
}

export const lda: Codec<TopicModel> = {
  classNames: ["LocalLDAModel", "DistributedLDAModel"],
  async read(reading) {
    const { folder } = reading;
    const topics = await (folder.className === "LocalLDAModel" ? localTopics : distributedTopics)(folder);
    const { weights, docConcentration } = topics;
    const k = docConcentration.length;
    const size = asCount(weights.length / k);
    const totals = topicTotals(weights, k);
    const topWords = rankSlots(allSlots(size), k, (slot, topic) => weights[slot * k + topic] / totals[topic]);
    return {
      ...topics,
      topWords,
      names: namesRead(reading, size, rankedSlots(topWords)),
      logPerplexity: Number.NaN,
    };
  },
  write({ weights, docConcentration, topicConcentration }) {
    const vocabSize = weights.length / docConcentration.length;
    return oneRow(
      {
        vocabSize: "integer",
        topicsMatrix: MATRIX,
        docConcentration: VECTOR,
        topicConcentration: "double",
        gammaShape: "double",
      },
      {
        vocabSize,
        topicsMatrix: denseMatrix(vocabSize, docConcentration.length, weights),
        docConcentration: denseVector(docConcentration),
        topicConcentration,
        gammaShape: GAMMA_SHAPE,
      },
    );
  },
};
