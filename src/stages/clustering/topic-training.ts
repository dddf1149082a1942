// Spark's two ways to fit a topic model.
import { sum } from "../../base/collections.ts";
import { trigamma } from "../../math/distributions.ts";
import { JavaRandom } from "../../math/random.ts";
import { rddResample } from "../../math/sampling.ts";
import { addScaled } from "../../math/vectors.ts";
import type { PackedRows } from "../../table/packed-rows.ts";
import { expectedLogs, Inference, isEmpty, nearOnes, topicTotals, type Topics } from "./topics.ts";

export type Priors = Pick<Topics, "docConcentration" | "topicConcentration">;

interface Settings {
  k: number;
  maxIter: number;
  seed: number;
  subsamplingRate: number;
  learningOffset: number;
  learningDecay: number;
  optimizeDocConcentration: boolean;
}

type OnProgress = (share: number) => void;

/** A damped step of Newton's method toward the documents' mean expected logarithms, unless it would leave a value at 0 or below. */
function refinedPrior(prior: Float64Array, meanLogs: Float64Array, rate: number): Float64Array {
  const slopes = expectedLogs(prior).map((log, topic) => meanLogs[topic] - log);
  const curves = prior.map((value) => -trigamma(value));
  const shift =
    sum(slopes.map((slope, topic) => slope / curves[topic])) /
    (1 / trigamma(sum(prior)) + sum(curves.map((curve) => 1 / curve)));
  const next = prior.map((value, topic) => value - (rate * (slopes[topic] - shift)) / curves[topic]);
  return next.every((value) => value > 0) ? next : prior;
}

/** Online variational Bayes (Hoffman, Blei and Bach, 2010). */
export function learnOnline(
  documents: PackedRows,
  priors: Priors,
  settings: Settings,
  onProgress: OnProgress,
): Topics {
  const { k, maxIter, subsamplingRate, learningOffset, learningDecay } = settings;
  const { rowCount, size } = documents;
  const random = new JavaRandom(settings.seed);
  const drawn = nearOnes(size * k, random.nextLong());
  const weights = drawn.map((_, at) => drawn[(at % k) * size + Math.floor(at / k)]);
  const topics = { ...priors, weights };
  const counts = new Float64Array(weights.length);
  const magnification = rowCount / Math.ceil(subsamplingRate * rowCount);

  for (let iteration = 1, batches = 0; iteration <= maxIter; iteration++) {
    const batch = rddResample(rowCount, subsamplingRate, random.nextLong());
    if (batch.length === 0) continue;
    const rate = (learningOffset + ++batches) ** -learningDecay;
    const start = nearOnes(k, random.nextLong());
    const rows = batch.filter((row) => !isEmpty(documents, row));
    if (rows.length === 0) continue;

    const inference = new Inference(topics);
    const meanLogs = new Float64Array(k);
    counts.fill(0);
    for (const row of rows)
      addScaled(
        meanLogs,
        1 / rows.length,
        expectedLogs(inference.infer(documents, row, start, counts)),
        meanLogs,
      );
    for (let at = 0; at < weights.length; at++)
      weights[at] =
        (1 - rate) * weights[at] + rate * (counts[at] * magnification + priors.topicConcentration);
    if (settings.optimizeDocConcentration)
      topics.docConcentration = refinedPrior(topics.docConcentration, meanLogs, rate);
    onProgress(iteration / maxIter);
  }
  return topics;
}

/** Expectation and maximisation over all documents (Asuncion and others, 2009). */
export function learnByCounting(
  documents: PackedRows,
  priors: Priors,
  { k, maxIter, seed }: Settings,
  onProgress: OnProgress,
): Topics {
  const { rowCount, size, offsets, places, values, slots } = documents;
  const shares = new Float64Array(k);

  /** Shares out each word's count by what `weigh` gives for the first of its document's and its own counts. */
  function tally(
    weigh: (document: number, word: number, topic: number) => number,
  ): Record<"byDocument" | "byWord", Float64Array> {
    const [byDocument, byWord] = [new Float64Array(rowCount * k), new Float64Array(size * k)];
    for (let row = 0; row < rowCount; row++) {
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        const word = slots[places[entry]] * k;
        for (let topic = 0; topic < k; topic++) shares[topic] = weigh(row * k, word, topic);
        const factor = values[entry] / sum(shares);
        for (let topic = 0; topic < k; topic++) {
          byDocument[row * k + topic] += factor * shares[topic];
          byWord[word + topic] += factor * shares[topic];
        }
      }
    }
    return { byDocument, byWord };
  }

  const random = new JavaRandom(seed);
  let counts = tally(() => random.nextDouble());
  const [documentPrior, wordPrior] = [priors.docConcentration[0] - 1, priors.topicConcentration - 1];
  for (let iteration = 1; iteration <= maxIter; iteration++) {
    const { byDocument, byWord } = counts;
    const totals = topicTotals(byWord, k).map((total) => total + size * wordPrior);
    counts = tally(
      (document, word, topic) =>
        ((byWord[word + topic] + wordPrior) * (byDocument[document + topic] + documentPrior)) / totals[topic],
    );
    onProgress(iteration / maxIter);
  }
  return { ...priors, weights: counts.byWord };
}
