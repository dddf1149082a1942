import type { ReactNode } from "react";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { DataCell } from "../../../src/cells/data.ts";
import type { ReadOptions } from "../../../src/formats/options.ts";
import { editField } from "../../state/actions.ts";
import { Field } from "../../ui/Field.tsx";
import { Select, type Option } from "../../ui/Select.tsx";
import { TextInput } from "../../ui/TextInput.tsx";

const CHOICES: { option: keyof ReadOptions; label: string; values: Option<unknown>[] }[] = [
  {
    option: "delimiter",
    label: "Delimiter",
    values: [
      [",", "Comma"],
      [";", "Semicolon"],
      ["\t", "Tab"],
      ["|", "Pipe"],
      [" ", "One space"],
    ],
  },
  {
    option: "header",
    label: "First row",
    values: [
      [true, "Column names"],
      [false, "Values"],
    ],
  },
  {
    option: "decimal",
    label: "Decimal mark",
    values: [
      [".", "Point: 1.5"],
      [",", "Comma: 1,5"],
    ],
  },
  {
    option: "dayFirst",
    label: "Dates like 01/02/2024",
    values: [
      [true, "Day first"],
      [false, "Month first"],
    ],
  },
  {
    option: "encoding",
    label: "Encoding",
    values: [
      ["utf-8", "UTF-8"],
      ["utf-16le", "UTF-16"],
      ["windows-1252", "Western European"],
      ["windows-1250", "Central European"],
      ["windows-1251", "Cyrillic"],
      ["gb18030", "Chinese, simplified"],
      ["big5", "Chinese, traditional"],
      ["shift_jis", "Japanese"],
      ["euc-kr", "Korean"],
    ],
  },
];

const LISTS = [
  { option: "missing", label: "Words for no value", placeholder: "NA, null, ?, …" },
  { option: "names", label: "Column names", placeholder: "As in the file" },
] as const;

function readList(text: string): string[] | undefined {
  return text.trim() === "" ? undefined : text.split(",").map((word) => word.trim());
}

export function ReadingForm({ cell }: { cell: Cell & DataCell }): ReactNode {
  const set = (option: string, value: unknown): void => editField(cell.name, ["options", option], value);
  return (
    <div className="form">
      {CHOICES.map(({ option, label, values }) => (
        <Field key={option} label={label}>
          {(id) => (
            <Select
              id={id}
              value={cell.options?.[option]}
              options={[[undefined, "Detect"], ...values]}
              onChange={(value) => set(option, value)}
            />
          )}
        </Field>
      ))}
      {LISTS.map(({ option, label, placeholder }) => (
        <Field key={option} label={label} isWide={option === "names"} help="With commas between them.">
          {(id) => (
            <TextInput
              id={id}
              placeholder={placeholder}
              value={cell.options?.[option]?.join(", ") ?? ""}
              onCommit={(text) => set(option, readList(text))}
            />
          )}
        </Field>
      ))}
    </div>
  );
}
