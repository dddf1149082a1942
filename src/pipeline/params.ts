// A param is declared once, as data. Its static type, its checks and its form control all follow from that.
import type { ColumnType, Field } from "../table/schema.ts";

export type Form = "single" | "multiple";

interface Described<T> {
  /** Plain words for the form; Spark's name is the param's key. */
  label: string;
  help: string;
  /** Spark's default. A param without one must be set. */
  default?: T;
  /** It has no default, and may be left unset. */
  optional?: true;
  /** Where a stage takes either one column or several: the form that this param is part of. */
  form?: Form;
  /** The param for one column that this one stands in for. That is not read while this is set. */
  replaces?: string;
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

export const AUTO = "auto";
export type Size = number | typeof AUTO;

/** What has params: a stage or an evaluator. */
export interface Owner {
  name: string;
  params: Params;
}

export interface InnerStage {
  stage: string;
  params?: Values;
}

type NumberParam = Described<number> & Range & { kind: "integer" | "number" };
type FlagParam = Described<boolean> & { kind: "flag" };
type ChoiceParam<T extends string = string> = Described<T> & { kind: "choice"; options: readonly T[] };
/** JSON has no infinity, so these also take "Infinity" and "-Infinity" as text. */
type NumbersParam = Described<number[]> & {
  kind: "numbers";
  /** A new card repeats the starter for each slot of the vector that it reads. */
  startsBySlot?: true;
};
type NumberRowsParam = Described<number[][]> & { kind: "numberRows" };
/** Whole numbers above 0, or `AUTO` for one that follows from the data. */
type SizesParam = Described<Size[]> & { kind: "sizes" };
type StageParam = Described<InnerStage> & { kind: "stage"; choices(): Owner[] };
/** `presets` are whole lists to start from, by name. */
type TextsParam = Described<string[]> & { kind: "texts"; presets?: Record<string, string[]> };
/** With `isVerbatim`, spaces at its ends count. */
type TextParam = Described<string> & { kind: "text"; isVerbatim?: true };

export interface Reading {
  accepts: readonly ColumnType[];
  /** The columns that a new card takes, where those are fewer than it accepts. */
  prefers?: (field: Field) => boolean;
  /** The fitted stage passes over a column that the rows lack. */
  skipsAbsent?: true;
  /** A column of text can be picked, and is then met with the offer of a StringIndexer. */
  offersIndexer?: true;
}

export interface Writing {
  gives: ColumnType;
  /** A card names the new column after its source, with this at the end. */
  suffix?: string;
}

/** A column to read. With the default "", it is optional. */
type ColumnParam = Described<string> &
  Reading & {
    kind: "column";
    /** Read when fitting alone, so rows to predict need not have it. */
    onlyForFitting?: boolean;
    /** It may be set to "", though its default is a name. */
    mayBeEmpty?: true;
    /** A pattern. A new card takes the column whose name matches it, or else the next that fits. */
    namedLike?: string;
  };
type ColumnsParam = Described<string[]> &
  Reading & {
    kind: "columns";
    startsWithOne?: true;
    /** The most columns that a new card takes. */
    startsWith?: number;
  };
/** A column to write. With the default "", it is optional; with none, it is named after the stage. */
type OutputParam = Described<string> & Writing & { kind: "output"; mayBeEmpty?: true };
/** A column to write for each one that is read. */
type OutputsParam = Described<string[]> & Writing & { kind: "outputs" };

export type Param =
  | NumberParam
  | FlagParam
  | ChoiceParam
  | NumbersParam
  | NumberRowsParam
  | SizesParam
  | StageParam
  | TextsParam
  | TextParam
  | ColumnParam
  | ColumnsParam
  | OutputParam
  | OutputsParam;
export type Params = Record<string, Param>;

export type ValuesOf<P extends Params> = {
  [Name in keyof P]: P[Name] extends { options: readonly (infer Option)[] }
    ? Option
    : | NonNullable<P[Name]["default"]>
      | (P[Name] extends { optional: true } | { form: Form } ? undefined : never);
};

/** The values of any stage's params, where the stage is not known statically. */
export type Values = Record<string, unknown>;

type Spec<P> = Omit<P, "kind">;

/** Keeps `optional` and `form` in the param's type, so that its value may be undefined. */
interface Maker<P> {
  (spec: Spec<P> & { optional: true }): P & { optional: true };
  (spec: Spec<P> & { form: Form }): P & { form: Form };
  (spec: Spec<P>): P;
}

function maker<P extends Param>(kind: P["kind"]): Maker<P> {
  return ((spec: Spec<P>) => ({ ...spec, kind })) as unknown as Maker<P>;
}

export const param = {
  numbers: maker<NumbersParam>("numbers"),
  numberRows: maker<NumberRowsParam>("numberRows"),
  sizes: maker<SizesParam>("sizes"),
  stage: maker<StageParam>("stage"),
  texts: maker<TextsParam>("texts"),
  integer: maker<NumberParam>("integer"),
  number: maker<NumberParam>("number"),
  flag: maker<FlagParam>("flag"),
  choice: <const T extends string>(spec: Spec<ChoiceParam<T>>): ChoiceParam<T> => ({
    ...spec,
    kind: "choice",
  }),
  text: maker<TextParam>("text"),
  column: maker<ColumnParam>("column"),
  columns: maker<ColumnsParam>("columns"),
  output: maker<OutputParam>("output"),
  outputs: maker<OutputsParam>("outputs"),
};
