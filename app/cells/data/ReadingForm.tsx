import type { ReactNode } from "react";
import { formatCount } from "../../../src/base/words.ts";
import type { DataCell } from "../../../src/cells/data.ts";
import type { Reading } from "../../../src/formats/options.ts";
import { editField } from "../../state/actions.ts";
import { Field } from "../../ui/Field.tsx";
import { Select } from "../../ui/Select.tsx";
import { TextInput } from "../../ui/TextInput.tsx";
import type { CellProps } from "../cell-view.ts";
import { ChooseFile } from "../FileGate.tsx";
import { ColumnTypes } from "./ColumnTypes.tsx";
import { FirstLines } from "./FirstLines.tsx";
import { readingFields, type ReadingField } from "./reading-fields.ts";
import "./reading.css";

function readList(text: string): string[] | undefined {
  return text.trim() === "" ? undefined : text.split(",").map((word) => word.trim());
}

function readCount(text: string): number | undefined {
  return text.trim() === "" ? undefined : Number(text.replace(/[,\s]/g, ""));
}

interface ControlProps {
  id: string;
  field: ReadingField;
  value: unknown;
  detected: unknown;
  set: (value: unknown) => void;
}

function Control({ id, field, value, detected, set }: ControlProps): ReactNode {
  if (field.kind === "choice") {
    const found = value === undefined && field.values.find(([each]) => each === detected);
    const auto = found ? `${found[1]} (detected)` : "Detect";
    return <Select id={id} value={value} options={[[undefined, auto], ...field.values]} onChange={set} />;
  }
  if (field.kind === "list") {
    const text = Array.isArray(value) ? value.join(", ") : "";
    return (
      <TextInput
        id={id}
        placeholder={field.placeholder}
        value={text}
        onCommit={(typed) => set(readList(typed))}
      />
    );
  }
  const complaint = (text: string): string | false => {
    const count = readCount(text) ?? field.least;
    return (
      !(Number.isSafeInteger(count) && count >= field.least) &&
      `Type a whole number from ${field.least}, or nothing.`
    );
  };
  return (
    <TextInput
      id={id}
      inputMode="numeric"
      placeholder={typeof detected === "number" ? `${formatCount(detected)} (detected)` : field.placeholder}
      value={String(value ?? "")}
      complaint={complaint}
      onCommit={(text) => set(readCount(text))}
    />
  );
}

/** Stands above the grid, which reads the file again at each change. */
export function ReadingForm({
  cell,
  status,
  result,
  onClose,
}: CellProps<DataCell, Reading> & { onClose: () => void }): ReactNode {
  const { options = {} } = cell;
  const reading: Partial<Reading> = result?.details ?? {};
  const detected = status.kind === "done" ? reading : {};
  const set = (option: string, value: unknown): void => editField(cell.name, ["options", option], value);
  return (
    <section className="panel stack no-print" aria-label="How the file is read">
      <div className="form">
        {readingFields(options, reading).map((field) => (
          <Field
            key={field.option}
            label={field.label}
            codeName={field.option}
            isWide={field.option === "names"}
          >
            {(id) => (
              <Control
                id={id}
                field={field}
                value={options[field.option]}
                detected={detected[field.option]}
                set={(value) => set(field.option, value)}
              />
            )}
          </Field>
        ))}
      </div>
      <div className="reading-panes">
        <FirstLines
          fileName={cell.file}
          member={options.member}
          encoding={options.encoding ?? reading.encoding}
          skip={detected.skip}
        />
        <ColumnTypes
          schema={result?.tables.main.schema ?? []}
          types={options.types ?? []}
          onChange={(types) => set("types", types)}
        />
      </div>
      <Field
        label="Path on the cluster"
        codeName="cluster"
        help="On Spark, this is read in place of the file, which is then its sample and gives the columns."
      >
        {(id) => (
          <TextInput
            id={id}
            placeholder="None: Spark gets the file. Or, say, hdfs:///data/all.csv"
            value={cell.cluster ?? ""}
            onCommit={(path) => editField(cell.name, ["cluster"], path.trim() || undefined)}
          />
        )}
      </Field>
      <div className="row wrap">
        <ChooseFile name={cell.name} label="Choose another file" className="" />
        <button
          disabled={Object.keys(options).length === 0}
          onClick={() => editField(cell.name, ["options"], undefined)}
        >
          Detect everything
        </button>
        <span className="grow" />
        <button onClick={onClose}>Done</button>
      </div>
    </section>
  );
}
