import type { ReactNode } from "react";
import { innerOwner, newInnerStage } from "../../../src/pipeline/inner-stage.ts";
import type { Param } from "../../../src/pipeline/params.ts";
import { namesOfType, type Field, type Schema } from "../../../src/table/schema.ts";
import { ColumnPicker } from "../../ui/ColumnPicker.tsx";
import { plainOptions, Select, type Option } from "../../ui/Select.tsx";
import { TextInput } from "../../ui/TextInput.tsx";
import { WordsEditor } from "./ListEditors.tsx";
import { asNames, readValue, typedText } from "./values.ts";

/** Every value that the param can take, where those are few. */
export function optionsOf(param: Param, input: Schema, values: unknown[]): Option<unknown>[] | null {
  switch (param.kind) {
    case "flag":
      return [
        [true, "true"],
        [false, "false"],
      ];
    case "choice":
      return [
        ...(param.optional ? [[undefined, "default"] as Option<unknown>] : []),
        ...plainOptions(param.options),
      ];
    case "stage":
      return param
        .choices()
        .map((owner) => [
          values.find((value) => innerOwner(param, value) === owner) ?? newInnerStage(owner),
          owner.name,
        ]);
    case "column":
      return [
        ...(param.default === "" || param.mayBeEmpty ? [["", "none"] as Option<string>] : []),
        ...plainOptions(namesOfType(input, param.accepts)),
      ];
    default:
      return null;
  }
}

export function fittingColumns(param: Param, input: Schema): { columns: Schema; unfit: string[] } {
  const fits = ({ type }: Field): boolean =>
    "accepts" in param && (param.accepts.includes(type) || (type === "string" && !!param.offersIndexer));
  return { columns: input.filter(fits), unfit: namesOfType(input.filter((field) => !fits(field))) };
}

interface Props {
  id: string;
  param: Param;
  value: unknown;
  input: Schema;
  onChange: (value: unknown) => void;
}

/** The control for one value of a param, by its kind. */
export function ValueEditor({ id, param, value, input, onChange }: Props): ReactNode {
  const options = optionsOf(param, input, [value]);
  if (options) return <Select id={id} value={value} options={options} onChange={onChange} />;
  if (param.kind === "texts") return <WordsEditor id={id} param={param} value={value} onChange={onChange} />;
  if (param.kind === "columns") {
    return (
      <ColumnPicker
        id={id}
        label={param.label}
        {...fittingColumns(param, input)}
        chosen={asNames(value)}
        onChange={onChange}
      />
    );
  }
  return (
    <TextInput
      id={id}
      placeholder="none"
      value={typedText(value)}
      onCommit={(text) => onChange(readValue(param, text))}
    />
  );
}
