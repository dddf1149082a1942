import { expect, test, vi } from "vitest";
import { latestOnly } from "./throttle.ts";

test("a burst delivers its last value, and nothing is delivered once cancelled", () => {
  vi.useFakeTimers();
  const delivered = [];
  const { send, cancel } = latestOnly((value) => delivered.push(value));
  send(1);
  send(2);
  vi.runAllTimers();
  cancel();
  send(3);
  vi.runAllTimers();
  vi.useRealTimers();
  expect(delivered).toEqual([2]);
});
