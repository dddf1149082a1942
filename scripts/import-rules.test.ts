import { expect, test } from "vitest";
import { fileFault, libraryFault } from "./import-rules.ts";

test("imports point one way", () => {
  expect(fileFault("src/cells/fit.ts", "src/table/table.ts")).toBeNull();
  expect(fileFault("src/table/table.ts", "src/cells/fit.ts")).toBe("table may not import cells");
  expect(fileFault("workers/pool.ts", "app/main.tsx")).toBe("workers may not import app");
  expect(fileFault("app/main.tsx", "cli/run.ts")).toBe("app may not import cli");
  expect(fileFault("src/other/new.ts", "src/base/words.ts")).toContain("no place among the layers");
});

test("the engine takes nothing from Node or the page", () => {
  expect(
    ["node:fs", "react", "zod"].map((library) => libraryFault("src/table/table.ts", library) === null),
  ).toEqual([false, false, true]);
  expect(libraryFault("app/main.tsx", "node:fs")).toBe("this file runs in the browser");
  expect(libraryFault("cli/run.ts", "node:fs")).toBeNull();
});
