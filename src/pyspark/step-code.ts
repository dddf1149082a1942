// What the code of one table step is made from, and what it is.
import type { Schema } from "../table/schema.ts";
import type { Code } from "./code.ts";
import type { Program } from "./program.ts";

export interface Rows {
  variable: string;
  schema: Schema;
}

export interface StepGround {
  program: Program;
  input: Schema;
  output: Schema;
  other: Rows;
}

/** Methods to call on the rows, or else statements that need the rows in a variable. */
export type StepCode = Code[] | ((rows: string) => { before?: string[]; value: Code; learnedIn?: string });
