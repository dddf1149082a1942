// Fields of a search that hold one number.
import type { ReactNode } from "react";
import { editField } from "../../state/actions.ts";
import { Field } from "../../ui/Field.tsx";
import { NumberInput, readNumber, TextInput } from "../../ui/TextInput.tsx";

interface Props {
  cellName: string;
  field: string;
  label: string;
  help: string;
  value: number | undefined;
  isWhole?: boolean;
}

export function SearchNumber({ cellName, field, label, help, value = 0, isWhole }: Props): ReactNode {
  return (
    <Field label={label} codeName={field} help={help}>
      {(id) => (
        <NumberInput
          id={id}
          isWhole={isWhole}
          value={value}
          onCommit={(typed) => editField(cellName, ["search", field], typed)}
        />
      )}
    </Field>
  );
}

/** It may be left empty, which reads as `unset`. */
export function OptionalNumber({
  cellName,
  field,
  label,
  help,
  value,
  isWhole,
  unset,
}: Props & { unset: string }): ReactNode {
  const isNumber = isWhole ? Number.isSafeInteger : Number.isFinite;
  return (
    <Field label={label} codeName={field} help={help}>
      {(id) => (
        <TextInput
          id={id}
          inputMode="decimal"
          placeholder={unset}
          value={String(value ?? "")}
          complaint={(text) =>
            text.trim() !== "" &&
            !isNumber(readNumber(text)) &&
            `Type a ${isWhole ? "whole " : ""}number, or nothing.`
          }
          onCommit={(text) =>
            editField(cellName, ["search", field], text.trim() === "" ? undefined : readNumber(text))
          }
        />
      )}
    </Field>
  );
}
