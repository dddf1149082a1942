// ALS. Spark knows users and items only by 32-bit numbers, and Kindling by the ids behind those.
import { ensure } from "../../formats/common/binary.ts";
import type { Records } from "../../formats/parquet/write-records.ts";
import type { Ids } from "../../stages/recommendation/ids.ts";
import type { Factors, Recommender } from "../../stages/recommendation/recommender.ts";
import { meanRead, type Codec, type Reading } from "../codec.ts";
import { asCount, asNumber, asNumbers } from "../values.ts";

/** Spark's fitted model has no others. */
const MODEL_PARAMS = new Set(["userCol", "itemCol", "predictionCol", "coldStartStrategy", "blockSize"]);

function idsBehind(numbers: number[], { folder, params, flow, numberedIds }: Reading, param: string): Ids {
  const field = flow.field(params[param]);
  const labels = numberedIds?.get(String(folder.params[param]));
  const texts = labels ?? field?.categories;
  if (!texts) return Float64Array.from(numbers);
  const ids = numbers.map((number) => texts[number] ?? String(number));
  return labels && field?.type !== "string" ? Float64Array.from(ids, Number) : ids;
}

async function factorsIn(reading: Reading, param: string, table: string): Promise<Factors> {
  const { folder, params, flow } = reading;
  const rank = asCount(folder.metadata.rank);
  const rows = (await folder.rows(table)).toSorted((left, right) => asNumber(left.id) - asNumber(right.id));
  const lists = rows.map(({ features }) => asNumbers(features));
  ensure(lists.every(({ length }) => length === rank));
  const factors = new Float64Array(rows.length * rank);
  for (const [place, list] of lists.entries()) factors.set(list, place * rank);
  const field = flow.field(params[param]);
  const column = (field?.categories && field.source) ?? String(params[param]);
  const numbers = rows.map(({ id }) => asNumber(id));
  return { column, ids: idsBehind(numbers, reading, param), factors };
}

function tableOf({ ids, factors }: Factors, rank: number): Records {
  const rows = Array.from(ids as Float64Array, (id, place) => ({
    id,
    features: [...factors.subarray(place * rank, (place + 1) * rank)],
  }));
  return { fields: { id: "integer", features: { list: "float" } }, rows };
}

/** It writes ids that a repair has made numbers of. */
export const als: Codec<Recommender> = {
  readParams: ({ metadata }) => ({ rank: metadata.rank }),
  read: async (reading) => ({
    rank: asCount(reading.folder.metadata.rank),
    users: await factorsIn(reading, "userCol", "userFactors"),
    items: await factorsIn(reading, "itemCol", "itemFactors"),
    ratingCount: Number.NaN,
    ...meanRead(reading),
  }),
  write({ rank, users, items }, params) {
    const lacking = Object.keys(params).filter((name) => !MODEL_PARAMS.has(name));
    return {
      params: Object.fromEntries(lacking.map((name) => [name, undefined])),
      metadata: { rank },
      tables: { userFactors: tableOf(users, rank), itemFactors: tableOf(items, rank) },
    };
  },
};
