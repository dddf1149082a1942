// A param is declared once, as data. Its static type, its checks and its form control all follow from that.
import type { ColumnType } from "../table/schema.ts";

interface Described<T> {
  /** Plain words for the form; Spark's name is the param's key. */
  label: string;
  help: string;
  /** Spark's default. A param without one must be set. */
  default?: T;
  /** Written into a new card, where Spark's default is a trap or there is none. */
  starter?: T;
  worthTrying?: readonly T[];
  /** Shown in the form at once, and not under "more settings". */
  common?: boolean;
  /** How the value reads on the card, such as "depth {}". */
  brief?: string;
  /** A rule that ranges and options cannot state. */
  rule?: { holds(value: T): boolean; expects: string };
}

export interface Range {
  min?: number;
  max?: number;
  above?: number;
  below?: number;
}

type NumberParam = Described<number> & Range & { kind: "integer" | "number" };
type FlagParam = Described<boolean> & { kind: "flag" };
type ChoiceParam<T extends string = string> = Described<T> & { kind: "choice"; options: readonly T[] };
type TextParam = Described<string> & { kind: "text" };
/** A column to read. With the default "", it is optional. */
type ColumnParam = Described<string> & {
  kind: "column";
  accepts: readonly ColumnType[];
  /** Read when fitting alone, so rows to predict need not have it. */
  onlyForFitting?: boolean;
};
type ColumnsParam = Described<string[]> & { kind: "columns"; accepts: readonly ColumnType[] };
/** A column to write. With the default "", it is optional; with none, it is named after the stage. */
type OutputParam = Described<string> & { kind: "output"; gives: ColumnType };

export type Param =
  NumberParam | FlagParam | ChoiceParam | TextParam | ColumnParam | ColumnsParam | OutputParam;
export type Params = Record<string, Param>;

export type ValuesOf<P extends Params> = {
  [Name in keyof P]: P[Name] extends { options: readonly (infer Option)[] }
    ? Option
    : NonNullable<P[Name]["default"]>;
};

/** The values of any stage's params, where the stage is not known statically. */
export type Values = Record<string, unknown>;

type Spec<P> = Omit<P, "kind">;

export const param = {
  integer: (spec: Spec<NumberParam>): NumberParam => ({ ...spec, kind: "integer" }),
  number: (spec: Spec<NumberParam>): NumberParam => ({ ...spec, kind: "number" }),
  flag: (spec: Spec<FlagParam>): FlagParam => ({ ...spec, kind: "flag" }),
  choice: <const T extends string>(spec: Spec<ChoiceParam<T>>): ChoiceParam<T> => ({
    ...spec,
    kind: "choice",
  }),
  text: (spec: Spec<TextParam>): TextParam => ({ ...spec, kind: "text" }),
  column: (spec: Spec<ColumnParam>): ColumnParam => ({ ...spec, kind: "column" }),
  columns: (spec: Spec<ColumnsParam>): ColumnsParam => ({ ...spec, kind: "columns" }),
  output: (spec: Spec<OutputParam>): OutputParam => ({ ...spec, kind: "output" }),
};
