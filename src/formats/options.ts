import { z } from "zod";

/** How to read a file. Each option is detected when it is left out. */
export const readOptions = z.strictObject({
  format: z.enum(["csv"]).optional(),
  /** A label of the Encoding Standard, such as "windows-1250". */
  encoding: z.string().optional(),
  delimiter: z.string().optional(),
  header: z.boolean().optional(),
  names: z.array(z.string()).optional(),
  /** Cells that stand for no value, in every column. An empty cell always does. */
  missing: z.array(z.string()).optional(),
  decimal: z.enum([".", ","]).optional(),
  /** Whether 01/02/2024 is the first of February. */
  dayFirst: z.boolean().optional(),
});

export type ReadOptions = z.infer<typeof readOptions>;
