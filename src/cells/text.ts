import { z } from "zod";
import { defineCell } from "./cell-type.ts";

/** A button below the text, which changes the first fit below the cell. */
const offer = z.strictObject({ kind: z.enum(["putBack", "timeSplit"]), column: z.string() });

/** `text` is Markdown. */
const fields = z.strictObject({ text: z.string(), offers: z.array(offer).optional() });

export type Offer = z.infer<typeof offer>;

export type TextCell = z.infer<typeof fields>;

export const textCell = defineCell({
  type: "text",
  fields,
  links: {},
  outputs: {},
  check: () => ({}),
  run: async () => ({ outputs: {}, summary: {} }),
});
