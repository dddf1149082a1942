// Which rows a search holds out.
import type { ReactNode } from "react";
import { without } from "../../../src/base/collections.ts";
import { formatCount } from "../../../src/base/words.ts";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { FitCell } from "../../../src/cells/fit.ts";
import type { SearchFields } from "../../../src/cells/search-fields.ts";
import { DEFAULT_SEED } from "../../../src/cells/split.ts";
import { DEFAULT_FOLDS, FOLD_COLUMN_TYPES } from "../../../src/cells/validation-fields.ts";
import { namesOfType } from "../../../src/table/schema.ts";
import { MOST_LEFT_OUT_SPLITS } from "../../../src/tuning/folds.ts";
import { editField } from "../../state/actions.ts";
import { useSchemaAt } from "../../state/store.ts";
import { Field } from "../../ui/Field.tsx";
import { plainOptions, Select, type Option } from "../../ui/Select.tsx";
import { OptionalNumber, SearchNumber } from "./number-fields.tsx";

const DEFAULT_TRAIN_RATIO = 0.75;
const DEALINGS = ["stratified", "groupCol", "timeCol", "foldCol"] as const;

export type Method = "folds" | "split" | "leaveOut";
type Dealing = (typeof DEALINGS)[number] | "random";

const DEALING_WORDS: Record<Dealing, [title: string, help: string]> = {
  random: ["At random, as in Spark", "Each row has the same chance."],
  stratified: ["Stratified by class", "Each gets its share of every class."],
  groupCol: ["By group", "The rows of a group stay together."],
  timeCol: ["Forward in time", "Each learns from the rows before it."],
  foldCol: ["As a column says", "It numbers the folds from 0."],
};

function withoutAll(search: SearchFields, fields: readonly string[]): SearchFields {
  return fields.reduce<Record<string, unknown>>(without, search);
}

export function methodOf({ trainRatio, leaveOut }: SearchFields): Method {
  if (leaveOut !== undefined) return "leaveOut";
  return trainRatio === undefined ? "folds" : "split";
}

export function withMethod(search: SearchFields, method: Method): SearchFields {
  const bare = withoutAll(search, ["numFolds", "trainRatio", "leaveOut", "foldCol"]);
  if (method === "leaveOut") return { ...withoutAll(bare, [...DEALINGS, "repeats"]), leaveOut: 1 };
  return method === "folds"
    ? { ...bare, numFolds: DEFAULT_FOLDS }
    : { ...bare, trainRatio: DEFAULT_TRAIN_RATIO };
}

interface Props {
  cell: Cell & FitCell;
  search: SearchFields;
  isClassifier: boolean;
}

function DealingFields({ cell, search, isClassifier }: Props): ReactNode {
  const schema = useSchemaAt(cell.input) ?? [];
  const dealing: Dealing = DEALINGS.find((field) => (search[field] ?? false) !== false) ?? "random";
  const offered: Dealing[] = [
    "random",
    ...DEALINGS.filter(
      (field) =>
        (field !== "stratified" || isClassifier) && (field !== "foldCol" || methodOf(search) === "folds"),
    ),
  ];
  function deal(chosen: Dealing): void {
    const bare = withoutAll(search, [
      ...DEALINGS,
      ...(chosen === "timeCol" || chosen === "foldCol" ? ["repeats"] : []),
      ...(chosen === "foldCol" ? ["nested"] : []),
    ]);
    const guess = chosen === "timeCol" ? namesOfType(schema, ["date", "timestamp"]).at(0) : undefined;
    editField(
      cell.name,
      ["search"],
      chosen === "random" ? bare : { ...bare, [chosen]: chosen === "stratified" || (guess ?? "") },
    );
  }
  return (
    <>
      <Field label="Rows of a fold" help={DEALING_WORDS[dealing][1]}>
        {(id) => (
          <Select
            id={id}
            value={dealing}
            options={offered.map((each): Option<Dealing> => [each, DEALING_WORDS[each][0]])}
            onChange={deal}
          />
        )}
      </Field>
      {dealing !== "random" && dealing !== "stratified" && (
        <Field label="Column" codeName={dealing}>
          {(id) => (
            <Select
              id={id}
              value={search[dealing]}
              options={plainOptions(namesOfType(schema, FOLD_COLUMN_TYPES[dealing]))}
              onChange={(column) => editField(cell.name, ["search", dealing], column)}
            />
          )}
        </Field>
      )}
      {dealing !== "timeCol" && dealing !== "foldCol" && (
        <OptionalNumber
          cellName={cell.name}
          field="repeats"
          label="Repeats"
          help="Each time with other rows."
          isWhole
          value={search.repeats}
          unset="1"
        />
      )}
    </>
  );
}

export function FoldFields(props: Props): ReactNode {
  const { search } = props;
  const cellName = props.cell.name;
  const method = methodOf(search);
  const capHelp = `Every such set is held out in turn. Past ${formatCount(MOST_LEFT_OUT_SPLITS)} sets, that many are drawn.`;
  return (
    <>
      {method === "folds" && (
        <SearchNumber
          cellName={cellName}
          field="numFolds"
          label="Folds"
          help="Each is held out in turn."
          isWhole
          value={search.numFolds ?? DEFAULT_FOLDS}
        />
      )}
      {method === "split" && (
        <SearchNumber
          cellName={cellName}
          field="trainRatio"
          label="Share to train"
          help="The rest score each candidate."
          value={search.trainRatio}
        />
      )}
      {method === "leaveOut" ? (
        <SearchNumber
          cellName={cellName}
          field="leaveOut"
          label="Rows left out"
          help={capHelp}
          isWhole
          value={search.leaveOut}
        />
      ) : (
        <DealingFields {...props} />
      )}
      <SearchNumber
        cellName={cellName}
        field="seed"
        label="Seed"
        help="Decides which rows are held out."
        isWhole
        value={search.seed ?? DEFAULT_SEED}
      />
      {search.foldCol === undefined && (
        <OptionalNumber
          cellName={cellName}
          field="nested"
          label="Outer folds"
          help="They score the whole search, by running it once in each."
          isWhole
          value={search.nested}
          unset="None"
        />
      )}
    </>
  );
}
