import { isRecord, sum } from "../../base/collections.ts";

import { amend, Problem } from "../../base/problem.ts";
import { formatCount, formatNumber, plural, quote } from "../../base/words.ts";
import { eigenpairs } from "../../math/eigen.ts";
import { momentsOf } from "../../math/moments.ts";
import { param, type ValuesOf } from "../../pipeline/params.ts";
import { defineStage, type View } from "../../pipeline/stage.ts";
import { placeFinder, type PackedRows } from "../../table/packed-rows.ts";
import { requireField, type Field, type Schema } from "../../table/schema.ts";
import { vectorSize } from "../../table/slots.ts";
import { withColumn, type Table } from "../../table/table.ts";
import { packedFeatures, visitFeatures } from "../feature-rows.ts";
import { areSlotsOf } from "../linear/coefficients.ts";
import { rankedSlots, rankSlots, type Rankings } from "../ranking.ts";
import { isSlotNames, nameSlots, slotName, type SlotNames } from "../slot-names.ts";
import { scaledCol, vectorCol } from "./map-vectors.ts";

/** The work grows with the cube of the slots that are used. */
const MOST_SLOTS = 2000;
const MOST_SHOWN = 20;

const params = {
  inputCol: {
    ...vectorCol,
    help: "The vector column to condense. Scale it first, or the largest slot decides alone.",
  },
  k: param.integer({
    label: "Components",
    help: "How many directions to keep, the widest first.",
    min: 1,
    starter: 2,
    worthTrying: [2, 5, 10],
    common: true,
    brief: "{} components",
  }),
  outputCol: { ...scaledCol, starter: "components" },
};

type Values = ValuesOf<typeof params>;

export interface Components {
  size: number;
  slots: Int32Array;
  /** Each has a loading for every place. */
  directions: Float64Array[];
  /** The share of the variance along each direction, also those that are not kept. */
  shares: Float64Array;
  names: SlotNames;
}

function requireEnoughSlots({ k, inputCol }: Values, size: number | undefined): void {
  if (size === undefined || k <= size) return;
  throw new Problem(`k is ${k}, but ${quote(inputCol)} has only ${plural(size, "slot")}.`, "Lower k.", {
    param: "k",
    fixes: [{ kind: "param", label: `Set it to ${size}`, param: "k", value: size }],
  });
}

/** The shared checks speak of a learner's featuresCol. */
function aboutInputCol(error: unknown): never {
  throw amend(error, ({ message }) => ({
    message: message.replace("featuresCol", "inputCol").replace("this learner", "PCA"),
    param: "inputCol",
  }));
}

function train(rows: PackedRows, values: Values): Components {
  const { size, slots, rowCount } = rows;
  requireEnoughSlots(values, size);
  if (rowCount < 2) throw new Problem("PCA needs at least two rows.", "Give it more.");
  if (slots.length > MOST_SLOTS) {
    throw new Problem(
      `inputCol: PCA takes at most ${formatCount(MOST_SLOTS)} slots that are not always 0, but there are ${formatCount(slots.length)}.`,
      "Keep fewer with a selector, or with a smaller vocabulary.",
      { param: "inputCol" },
    );
  }
  const pairs = slots.length > 0 ? eigenpairs(momentsOf(rows, null, null).covariances, slots.length) : [];
  const variances = Float64Array.from({ length: Math.max(values.k, pairs.length) }, (_, at) =>
    Math.max(0, pairs[at]?.value ?? 0),
  );
  const total = sum(variances) || 1;
  const directions = Array.from(
    { length: values.k },
    (_, at) => pairs[at]?.vector ?? new Float64Array(slots.length),
  );
  return { size, slots, directions, shares: variances.map((variance) => variance / total), names: {} };
}

function componentField({ inputCol, outputCol, k }: Values, input: Schema): Field {
  const { unscaled = inputCol, isCentred } = requireField(input, inputCol);
  const slots = Array.from({ length: k }, (_, at) => ({ name: `PC${at + 1}` }));
  return { name: outputCol, type: "vector", slots, hasFullNames: true, unscaled, isCentred };
}

export function loadingsOf({ slots, directions }: Components): Rankings {
  return rankSlots(slots, Math.min(directions.length, MOST_SHOWN), (place, each) => directions[each][place]);
}

function show(model: Components): View[] {
  const { shares, directions, names } = model;
  const upTo = (count: number): number => 100 * sum(shares.subarray(0, count));
  const shown = [...shares.subarray(0, Math.max(MOST_SHOWN, directions.length)).keys()];
  const options = loadingsOf(model).map((loadings, at) => {
    const bars = loadings.map(({ slot, value }) => ({ name: slotName(names, slot), value }));
    return {
      name: `PC${at + 1}`,
      views: [{ kind: "bars" as const, title: `What PC${at + 1} is made of`, measure: "Loading", bars }],
    };
  });
  const bars = shown
    .slice(0, Math.min(MOST_SHOWN, directions.length))
    .map((at) => ({ name: `PC${at + 1}`, value: 100 * shares[at] }));
  return [
    {
      kind: "note",
      text: `With ${plural(directions.length, "component")}, it keeps ${formatNumber(upTo(directions.length))}% of the variance.`,
    },
    { kind: "bars", title: "Explained variance", measure: "Share of the variance, %", bars },
    {
      kind: "curve",
      title: "Variance kept, by k",
      x: "k",
      y: "Share of the variance, %",
      points: shown.map((at) => ({ x: at + 1, y: upTo(at + 1) })),
    },
    { kind: "choice", title: "Component", options },
  ];
}

export const pca = defineStage<typeof params, Components, PackedRows>({
  name: "PCA",
  title: "Principal components",
  help: "Condenses a vector to the few directions in which its rows differ most.",
  family: "Selection",
  followsSpark: {
    level: "exact",
    note: "A component may have the opposite sign: here its largest loading is positive, and in Spark LAPACK decides.",
  },
  id: "pca",
  params,

  adds(values, input): Field[] {
    requireEnoughSlots(values, vectorSize(requireField(input, values.inputCol)));
    return [componentField(values, input)];
  },

  training: {
    preparedFrom: ["inputCol"],
    prepare: ({ inputCol }, table, pace) => packedFeatures(table, inputCol, pace).catch(aboutInputCol),
    train,
    cost: () => 5,
    annotate: async (model, { inputCol }, table, pace) => ({
      ...model,
      names: await nameSlots(rankedSlots(loadingsOf(model)), table, inputCol, pace),
    }),
  },

  async transform({ size, slots, directions }, values, table, pace): Promise<Table> {
    const k = directions.length;
    const placeOf = placeFinder(slots, size);
    const scores = new Float64Array(table.rowCount * k);
    await visitFeatures(table, { featuresCol: values.inputCol, size }, pace, (features, row) => {
      for (let entry = 0; entry < features.count; entry++) {
        const place = placeOf(features.slots[entry]);
        if (place < 0) continue;
        for (let each = 0; each < k; each++)
          scores[row * k + each] += features.values[entry] * directions[each][place];
      }
    }).catch(aboutInputCol);
    return withColumn(table, componentField(values, table.schema), {
      kind: "dense",
      size: k,
      values: scores,
      rows: null,
      missing: null,
    });
  },

  isModel(value, { k }) {
    if (!isRecord(value)) return false;
    const { size, slots, directions, shares } = value;
    return (
      areSlotsOf(slots, size) &&
      Array.isArray(directions) &&
      directions.length === k &&
      directions.every((each) => each instanceof Float64Array && each.length === slots.length) &&
      shares instanceof Float64Array &&
      shares.length >= k &&
      isSlotNames(value.names)
    );
  },

  show,
  report: ({ shares, directions }) => ({ explainedVariance: [...shares.subarray(0, directions.length)] }),
});
