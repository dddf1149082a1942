import { resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "./testing/command.ts";

const { kindling } = scratchFolder();

test.each([
  ["bike/hour.csv", "cnt", "r2", 0.85, ["instant", "casual", "registered"]],
  ["titanic/train.csv", "Survived", "areaUnderROC", 0.8, ["PassengerId", "Ticket", "Cabin"]],
  ["adult/adult.data", "_c14", "areaUnderROC", 0.9, []],
  ["sms/spam.csv", "v1", "areaUnderROC", 0.97, ["_c2", "_c3", "_c4"]],
  ["wdbc/wdbc.data", "_c1", "areaUnderROC", 0.97, ["_c0"]],
])(
  "the starter for %s scores as a competent first try",
  { timeout: 60_000 },
  (file, column, metric, least, leftOut) => {
    const { stdout } = kindling(
      "new",
      resolve("../shared/data", file),
      "--predict",
      column,
      "--out",
      "first.json",
    );
    expect([...stdout.matchAll(/^- `(\w+)` [a-z]+ [^`]/gm)].map(([, name]) => name)).toEqual(leftOut);
    const { cells } = JSON.parse(kindling("run", "first.json", "--json").stdout);
    expect(cells.report.metrics[metric]).toBeGreaterThan(least);
  },
);
