import { z } from "zod";
import { defineCell } from "./cell-type.ts";

/** `text` is Markdown. */
const fields = z.strictObject({ text: z.string() });

export type TextCell = z.infer<typeof fields>;

export const textCell = defineCell({
  type: "text",
  fields,
  links: {},
  outputs: {},
  check: () => ({}),
  run: async () => ({ outputs: {}, summary: {} }),
});
