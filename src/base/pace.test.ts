import { expect, test } from "vitest";
import { Pace } from "./pace.ts";
import { Stopped } from "./problem.ts";

test("endless work hears a Stop that comes through the event loop", async () => {
  const controller = new AbortController();
  setTimeout(() => controller.abort());
  await expect(new Pace(controller.signal).inChunks(Infinity, () => {})).rejects.toBeInstanceOf(Stopped);
});

test("chunks cover the range once", async () => {
  const chunks = [];
  await new Pace().inChunks(10, (start, end) => chunks.push(`${start}-${end}`), 4);
  expect(chunks).toEqual(["0-4", "4-8", "8-10"]);
});
