import { expect, test } from "vitest";
import { formatDuration, formatNumber, freeName, joinWords, suggest } from "./words.ts";

test.each([
  [45.42029, "45.42"],
  [115.786, "115.8"],
  [0.93639, "0.9364"],
  [999.97, "1,000"],
  [-30194.7, "-30,195"],
  [5, "5"],
  [0.00001234, "1.234e-5"],
  [2e20, "2e+20"],
])("%d is shown as %s", (value, text) => {
  expect(formatNumber(value)).toBe(text);
});

test("durations take the unit that fits", () => {
  expect([0.2, 38, 999.7, 45_000, 191_000].map(formatDuration)).toEqual([
    "<1 ms",
    "38 ms",
    "1 s",
    "45 s",
    "3 min",
  ]);
});

test("a near name is suggested, and otherwise the known ones are listed", () => {
  expect(suggest("maxdept", ["maxDepth", "maxIter"])).toBe('Did you mean "maxDepth"?');
  expect(suggest("colour", ["maxDepth", "maxIter"])).toBe('Use "maxDepth" or "maxIter".');
  expect(joinWords(["a", "b", "c", "d"], "and", 2)).toBe("a, b and 2 more");
});

test("a free name counts on from 2", () => {
  expect(freeName("model", ["model", "model2"])).toBe("model3");
});
