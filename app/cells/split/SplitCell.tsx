import { Split } from "lucide-react";
import { useState, type ReactNode } from "react";
import { formatCount } from "../../../src/base/words.ts";
import { DEFAULT_SEED, type SplitCell } from "../../../src/cells/split.ts";
import { insertSplit, sourceRows } from "../../../src/notebook/placing.ts";
import { editField } from "../../state/actions.ts";
import { Chip } from "../../ui/Chip.tsx";
import { Field } from "../../ui/Field.tsx";
import { Segments } from "../../ui/Segments.tsx";
import { plainOptions } from "../../ui/Select.tsx";
import { NumberInput, readNumber, TextInput } from "../../ui/TextInput.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { currentTable, LinkField, OutputGrid } from "../parts.tsx";

/** Without the noise that binary fractions leave, so that 70% is written 0.7 and 0.3. */
function tidy(value: number): number {
  return Number(value.toPrecision(12));
}

function readPercent(text: string): number {
  return readNumber(text.replace(/%\s*$/, ""));
}

function percentComplaint(text: string): string | false {
  const percent = readPercent(text);
  return !(percent >= 1 && percent <= 100) && "Type a number from 1 to 100, such as 70.";
}

function Summary({ cell, status, result }: CellProps<SplitCell>): ReactNode {
  const [train, test] = ["train", "test"].map((part) => currentTable(status, result?.tables, part));
  return (
    <>
      Split <Chip>{cell.input}</Chip>
      <span>
        at random
        {train && test && `: ${formatCount(train.rowCount)} to train, ${formatCount(test.rowCount)} to test`}
      </span>
    </>
  );
}

function Body({ cell, status, result }: CellProps<SplitCell>): ReactNode {
  const [part, setPart] = useState("train");
  const [train = 0, test = 0] = cell.weights;
  const percent = tidy((100 * train) / (train + test || 1));
  const setPercent = (value: number): void =>
    editField(cell.name, ["weights"], [tidy(value / 100), tidy(1 - value / 100)]);
  return (
    <>
      <div className="panel form">
        <LinkField cell={cell} field="input" kind="table" label="Rows" />
        <Field
          label="Per cent to train"
          codeName="weights"
          help={`The other ${tidy(100 - percent)}% are held out to test.`}
        >
          {(id) => (
            <TextInput
              id={id}
              inputMode="decimal"
              value={String(percent)}
              complaint={percentComplaint}
              onCommit={(text) => setPercent(readPercent(text))}
            />
          )}
        </Field>
        <Field label="Seed" codeName="seed" help="The same seed draws the same rows as Spark.">
          {(id) => (
            <NumberInput
              id={id}
              isWhole
              value={cell.seed ?? DEFAULT_SEED}
              onCommit={(seed) => editField(cell.name, ["seed"], seed)}
            />
          )}
        </Field>
      </div>
      {result && (
        <Segments
          label="Part to show"
          value={part}
          options={plainOptions(["train", "test"])}
          onChange={setPart}
        />
      )}
      <OutputGrid status={status} table={result?.tables[part]} name={`${cell.name}.${part}`} />
    </>
  );
}

export const splitView = defineView<SplitCell>({
  type: "split",
  title: "Split",
  hint: "Hold out rows to test on",
  icon: Split,
  next: "pipeline",
  create: (above) => ({
    name: "parts",
    type: "split",
    input: sourceRows(above),
    weights: [0.7, 0.3],
    seed: DEFAULT_SEED,
  }),
  insert: insertSplit,
  Summary,
  Body,
  startsFolded: true,
});
