// Each kernel beside a plain twin. The split search and prediction have theirs in trees/plain-twin.test.ts.
import * as fc from "fast-check";
import { expect, test } from "vitest";
import { withArena } from "./arena.ts";

const WIDTH = 6;
const BINS = 5;
const SETTINGS = { seed: 1, numRuns: 60 };

const anyRows = fc.array(
  fc.record({
    bins: fc.array(fc.nat(BINS - 1), { minLength: WIDTH, maxLength: WIDTH }),
    label: fc.integer({ min: -9999, max: 9999 }).map((value) => value / 7),
    weight: fc.nat(30).map((value) => value / 10),
    count: fc.nat(3),
    isInNode: fc.boolean(),
  }),
  { minLength: 1, maxLength: 60, size: "max" },
);

function load(arena, rows, BinArray = Uint8Array) {
  const inNode = Uint32Array.from(rows.keys()).filter((row) => rows[row].isInNode);
  return {
    bins: arena.copyIn(BinArray.from(rows.flatMap((row) => row.bins))),
    labels: arena.copyIn(Float64Array.from(rows, (row) => row.label)),
    weights: arena.copyIn(Float64Array.from(rows, (row) => row.weight)),
    counts: arena.copyIn(Uint8Array.from(rows, (row) => row.count)),
    list: arena.copyIn(inNode),
    inNode,
  };
}

function plainSums(rows, features, termsOf) {
  return features.flatMap((feature) =>
    Array.from({ length: BINS }, (_, bin) => {
      const sums = termsOf(rows[0]).map(() => 0);
      for (const row of rows.filter((each) => each.isInNode && each.bins[feature] === bin)) {
        for (const [index, term] of termsOf(row).entries()) sums[index] += term;
      }
      return sums;
    }).flat(),
  );
}

test.each([Uint8Array, Uint32Array])("a histogram over %o has the plain sums to the last bit", (BinArray) => {
  const features = [4, 0, 5];
  const termsOf = ({ count, weight, label }) => [
    count * weight,
    count * weight * label,
    count * weight * label * label,
    count,
  ];
  fc.assert(
    fc.property(anyRows, (rows) =>
      withArena((arena) => {
        const { bins, labels, weights, counts, list, inNode } = load(arena, rows, BinArray);
        const listed = arena.copyIn(Uint32Array.from(features));
        const out = arena.allocate(features.length * BINS * 32);
        const size = BinArray.BYTES_PER_ELEMENT;
        arena.kernels.sumHistogram(
          bins,
          size,
          WIDTH,
          list,
          inNode.length,
          labels,
          weights,
          counts,
          listed,
          features.length,
          out,
          BINS * 32,
        );
        expect([...arena.doubles(out, features.length * BINS * 4)]).toEqual(
          plainSums(rows, features, termsOf),
        );
      }),
    ),
    SETTINGS,
  );
});

test("so has the histogram of one feature, for rows that each count once", () => {
  fc.assert(
    fc.property(anyRows, (rows) =>
      withArena((arena) => {
        const { bins, labels, list, inNode } = load(arena, rows);
        const listed = arena.copyIn(Uint32Array.of(3));
        const out = arena.allocate(BINS * 32);
        arena.kernels.sumHistogram(
          bins,
          1,
          WIDTH,
          list,
          inNode.length,
          labels,
          0,
          0,
          listed,
          1,
          out,
          BINS * 32,
        );
        expect([...arena.doubles(out, BINS * 4)]).toEqual(
          plainSums(rows, [3], ({ label }) => [1, label, label * label, 1]),
        );
      }),
    ),
    SETTINGS,
  );
});

test("a screen got by subtraction is the one summed directly", () => {
  fc.assert(
    fc.property(anyRows, (rows) =>
      withArena((arena) => {
        const { bins, labels, counts, list, inNode } = load(arena, rows);
        const all = arena.allocate(4 * rows.length);
        const [parent, child] = [0, 1].map(() => arena.allocate(WIDTH * BINS * 16));
        arena.kernels.listAllRows(all, rows.length);
        arena.kernels.sumScreen(bins, WIDTH, all, rows.length, labels, counts, parent, BINS * 16);
        arena.kernels.sumScreen(bins, WIDTH, list, inNode.length, labels, counts, child, BINS * 16);
        arena.kernels.subtractScreen(parent, child, WIDTH * BINS * 16);

        const others = rows.map((row) => ({ ...row, isInNode: !row.isInNode }));
        const plain = plainSums(others, [0, 1, 2, 3, 4, 5], ({ count, label }) => [count, count * label]);
        expect([...arena.doubles(parent, plain.length)]).toEqual(
          plain.map((value) => expect.closeTo(value, 9)),
        );
      }),
    ),
    SETTINGS,
  );
});

test.each([Uint8Array, Uint32Array])("a partition over %o keeps each side's order", (BinArray) => {
  fc.assert(
    fc.property(anyRows, fc.array(fc.nat(1), { minLength: BINS, maxLength: BINS }), (rows, marks) =>
      withArena((arena) => {
        const { bins, list, inNode } = load(arena, rows, BinArray);
        const goesLeft = arena.copyIn(Uint8Array.from(marks));
        const spare = arena.allocate(4 * rows.length + 4);
        const leftCount = arena.kernels.partitionRows(
          bins,
          BinArray.BYTES_PER_ELEMENT,
          WIDTH,
          2,
          list,
          inNode.length,
          goesLeft,
          spare,
        );

        const side = (mark) => [...inNode].filter((row) => marks[rows[row].bins[2]] === mark);
        expect(leftCount).toBe(side(1).length);
        expect([...arena.u32.subarray(list / 4, list / 4 + inNode.length)]).toEqual([...side(1), ...side(0)]);
      }),
    ),
    SETTINGS,
  );
});

test("pseudo-residuals are twice the error, or its sign with +1 at zero", () => {
  withArena((arena) => {
    const labels = arena.copyIn(Float64Array.of(3, 1, 2));
    const scores = arena.copyIn(Float64Array.of(0, 4, 1));
    const out = arena.allocate(24);
    arena.kernels.addLeafValue(scores, arena.copyIn(Uint32Array.of(0, 2)), 2, 1);
    arena.kernels.pseudoResiduals(labels, scores, 3, false, out);
    expect([...arena.doubles(out, 3)]).toEqual([4, -6, 0]);
    arena.kernels.pseudoResiduals(labels, scores, 3, true, out);
    expect([...arena.doubles(out, 3)]).toEqual([1, -1, 1]);
  });
});
