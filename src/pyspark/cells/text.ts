import type { TextCell } from "../../cells/text.ts";
import { defineWriter } from "../cell-writer.ts";
import { comment } from "../code.ts";

export const textWriter = defineWriter<TextCell>({
  write: ({ text }) => ({ statements: text.trim() === "" ? [] : [comment(text.trim())] }),
});
