import { z } from "zod";
import { Problem } from "../base/problem.ts";
import { quote } from "../base/words.ts";
import { randomSplit } from "../query/random-split.ts";
import { defineCell } from "./cell-type.ts";

const fields = z.strictObject({ input: z.string(), weights: z.array(z.number()), seed: z.int().optional() });

export type SplitCell = z.infer<typeof fields>;

export const DEFAULT_SEED = 1;

export const splitCell = defineCell({
  type: "split",
  fields,
  links: { input: "table" },
  outputs: { train: "table", test: "table" },

  check({ weights }, { input }) {
    if (
      weights.length !== 2 ||
      weights.some((weight) => weight < 0) ||
      weights.every((weight) => weight === 0)
    ) {
      throw new Problem(
        `weights must be two numbers, neither below 0 and not both 0, but is ${quote(weights)}.`,
        "Try [0.7, 0.3]: the shares to train and to test.",
        { fixes: [{ kind: "field", label: "Split 70/30", path: ["weights"], value: [0.7, 0.3] }] },
      );
    }
    return { train: input, test: input };
  },

  async run({ weights, seed = DEFAULT_SEED }, { input }, { pace }) {
    const parts = await randomSplit(input, weights, seed, pace);
    return { outputs: parts, summary: { train: parts.train.rowCount, test: parts.test.rowCount } };
  },
});
