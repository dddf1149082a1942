// A topic model, and what it makes of a document.
import { sum } from "../../base/collections.ts";
import type { Pace } from "../../base/pace.ts";
import { digamma as exactDigamma, logGamma } from "../../math/distributions.ts";
import { gammaDraws } from "../../math/gamma-draws.ts";
import { dot } from "../../math/vectors.ts";
import type { PackedRows } from "../../table/packed-rows.ts";

export const GAMMA_SHAPE = 100;
/** Spark's fitted model starts each document from Java's hash of its class name, whatever the stage's seed. */
const INFERENCE_SEED = 1_421_925_485n;
const SETTLED = 1e-3;
/** Keeps a word that no topic has from dividing by 0. */
const FLOOR = 1e-100;
const SERIES_FROM = 49;
const MOST_STEPS = 10_000;
export const DOCUMENTS_PER_CHUNK = 64;

export interface Topics {
  /** The weight of topic t for the word in slot s is at `s * k + t`. */
  weights: Float64Array;
  /** By topic. */
  docConcentration: Float64Array;
  topicConcentration: number;
}

/** Spark's steps up to 49, and there sums a series with two wrong signs. That moves a document's shares by about 1e-9. */
function digamma(value: number): number {
  const far = value + Math.max(0, Math.ceil(SERIES_FROM - value));
  const inverse = 1 / (far * far);
  return exactDigamma(value) - inverse * inverse * (1 / 60 - inverse / 126);
}

export function nearOnes(count: number, seed: bigint): Float64Array {
  return new Float64Array(count).map(gammaDraws(GAMMA_SHAPE, seed));
}

/** The expected logarithms of shares that have this Dirichlet distribution. */
export function expectedLogs(concentrations: Float64Array): Float64Array {
  const ofTotal = digamma(sum(concentrations));
  return concentrations.map((value) => digamma(value) - ofTotal);
}

export function topicTotals(weights: Float64Array, k: number): Float64Array {
  const totals = new Float64Array(k);
  for (let at = 0; at < weights.length; at++) totals[at % k] += weights[at];
  return totals;
}

/** Variational inference for documents, under topics that stay as they are. */
export class Inference {
  private readonly k: number;
  private readonly logTotals: Float64Array;
  /** Worked out when first needed, since a batch has few of the words. */
  private readonly known = new Map<number, Float64Array>();

  constructor(private readonly topics: Topics) {
    this.k = topics.docConcentration.length;
    this.logTotals = topicTotals(topics.weights, this.k).map((total) => digamma(total));
  }

  wordLogs(slot: number): Float64Array {
    const weights = this.topics.weights.subarray(slot * this.k, (slot + 1) * this.k);
    return weights.map((weight, topic) => (weight > 0 ? digamma(weight) - this.logTotals[topic] : -Infinity));
  }

  private wordShares(slot: number): Float64Array {
    const shares = this.known.get(slot) ?? this.wordLogs(slot).map(Math.exp);
    this.known.set(slot, shares);
    return shares;
  }

  /** Returns the document's concentration on each topic. Its words' expected counts by topic are added to `counts`. */
  infer(
    { offsets, places, values, slots }: PackedRows,
    row: number,
    start: Float64Array,
    counts?: Float64Array,
  ): Float64Array {
    const { k } = this;
    const from = offsets[row];
    const ownSlots = places.subarray(from, offsets[row + 1]).map((place) => slots[place]);
    const words = Array.from(ownSlots, (slot) => this.wordShares(slot));
    const prior = this.topics.docConcentration;
    const concentrations = start.slice();
    const pulls = new Float64Array(k);
    let shares = expectedLogs(concentrations).map(Math.exp);
    for (let step = 0, change = 1; change > SETTLED && step < MOST_STEPS; step++) {
      pulls.fill(0);
      for (let word = 0; word < words.length; word++) {
        const byTopic = words[word];
        const factor = values[from + word] / (dot(byTopic, shares) + FLOOR);
        for (let topic = 0; topic < k; topic++) pulls[topic] += factor * byTopic[topic];
      }
      change = 0;
      for (let topic = 0; topic < k; topic++) {
        const next = shares[topic] * pulls[topic] + prior[topic];
        change += Math.abs(next - concentrations[topic]) / k;
        concentrations[topic] = next;
      }
      shares = expectedLogs(concentrations).map(Math.exp);
    }
    if (!counts) return concentrations;
    for (let word = 0; word < words.length; word++) {
      const factor = values[from + word] / (dot(words[word], shares) + FLOOR);
      for (let topic = 0; topic < k; topic++)
        counts[ownSlots[word] * k + topic] += factor * shares[topic] * words[word][topic];
    }
    return concentrations;
  }
}

export const isEmpty = ({ offsets }: PackedRows, row: number): boolean => offsets[row] === offsets[row + 1];

/** Topic t of row r is at `r * k + t`. A document without words has only zeros. */
export async function topicShares(topics: Topics, documents: PackedRows, pace: Pace): Promise<Float64Array> {
  const k = topics.docConcentration.length;
  const inference = new Inference(topics);
  const start = nearOnes(k, INFERENCE_SEED);
  const shares = new Float64Array(documents.rowCount * k);
  function shareRows(from: number, to: number): void {
    for (let row = from; row < to; row++) {
      if (isEmpty(documents, row)) continue;
      const concentrations = inference.infer(documents, row, start);
      const total = sum(concentrations);
      shares.set(
        concentrations.map((value) => value / total),
        row * k,
      );
    }
  }
  await pace.inChunks(documents.rowCount, shareRows, DOCUMENTS_PER_CHUNK);
  return shares;
}

/** What a Dirichlet distribution adds to the bound, against its prior. Words that no topic has add nothing. */
function priorTerm(prior: number, concentration: number, expectedLog: number): number {
  return concentration > 0
    ? (prior - concentration) * expectedLog + logGamma(concentration) - logGamma(prior)
    : 0;
}

/** Spark's upper bound on the logarithm of the perplexity. */
export async function logPerplexity(topics: Topics, documents: PackedRows, pace: Pace): Promise<number> {
  const { weights, docConcentration: prior, topicConcentration } = topics;
  const { offsets, places, values, slots, size } = documents;
  const k = prior.length;
  const inference = new Inference(topics);
  const wordLogs = Array.from(slots, (slot) => inference.wordLogs(slot));
  let bound = sum(
    topicTotals(weights, k).map((total) => logGamma(topicConcentration * size) - logGamma(total)),
  );

  function addDocuments(from: number, to: number): void {
    for (let row = from; row < to; row++) {
      if (isEmpty(documents, row)) continue;
      const concentrations = inference.infer(documents, row, nearOnes(k, INFERENCE_SEED + BigInt(row)));
      const logs = expectedLogs(concentrations);
      for (let entry = offsets[row]; entry < offsets[row + 1]; entry++) {
        const joint = wordLogs[places[entry]].map((log, topic) => log + logs[topic]);
        const largest = Math.max(...joint);
        bound += values[entry] * (largest + Math.log(sum(joint.map((log) => Math.exp(log - largest)))));
      }
      bound += sum(logs.map((log, topic) => priorTerm(prior[topic], concentrations[topic], log)));
      bound += logGamma(sum(prior)) - logGamma(sum(concentrations));
    }
  }
  function addWords(from: number, to: number): void {
    for (let slot = from; slot < to; slot++)
      bound += sum(
        inference
          .wordLogs(slot)
          .map((log, topic) => priorTerm(topicConcentration, weights[slot * k + topic], log)),
      );
  }
  await pace.inChunks(documents.rowCount, addDocuments, DOCUMENTS_PER_CHUNK);
  await pace.inChunks(size, addWords, 4096);
  return -bound / sum(values);
}
