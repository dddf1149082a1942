import { expect, test } from "vitest";
import { findStage } from "../src/stages/registry.ts";
import { ABSENT_STAGES, referenceText } from "./reference.ts";

test("docs/reference.md says what the definitions say; `npm run reference` writes it again", async () => {
  await expect(referenceText()).toMatchFileSnapshot("../docs/reference.md");
});

test("no stage that is called absent is there", () => {
  expect(ABSENT_STAGES.filter(findStage)).toEqual([]);
});
