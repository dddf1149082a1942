import { resolve } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder } from "./testing/command.ts";

const { save, kindling } = scratchFolder();

test("wdbc's first measurement against the diagnosis has Spark's chi-square", () => {
  const cells = [
    { name: "rows", type: "data", file: "wdbc.data" },
    { name: "tested", type: "test", kind: "features", input: "rows", columns: ["_c2", "_c3"], by: "_c1" },
  ];
  save("wdbc.json", { kindling: 1, cells });
  const { stdout } = kindling(
    "run",
    "wdbc.json",
    "--json",
    "--data",
    `rows=${resolve("../shared/data/wdbc/wdbc.data")}`,
  );
  expect(JSON.parse(stdout).cells.tested.features[0]).toMatchObject({
    degreesOfFreedom: 455,
    statistic: expect.closeTo(513.7450859274513, 9),
    pValue: expect.closeTo(0.02929608473276224, 11),
  });
});
