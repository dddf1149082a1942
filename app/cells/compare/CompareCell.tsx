import { Scale } from "lucide-react";
import { useState, type ReactNode } from "react";
import type { CompareCell, CompareDetails } from "../../../src/cells/compare.ts";
import { CLASS_TYPES } from "../../../src/evaluation/classified-rows.ts";
import { outputsOfKind } from "../../../src/notebook/links.ts";
import { newPredict } from "../../../src/notebook/placing.ts";
import { namesOfType, NUMERIC } from "../../../src/table/schema.ts";
import { editField } from "../../state/actions.ts";
import { useSchemaAt } from "../../state/store.ts";
import { Chip, ChipList } from "../../ui/Chip.tsx";
import { ColumnPicker } from "../../ui/ColumnPicker.tsx";
import { Disclosure } from "../../ui/Disclosure.tsx";
import { Field } from "../../ui/Field.tsx";
import { plainOptions, Select } from "../../ui/Select.tsx";
import { NumberInput } from "../../ui/TextInput.tsx";
import { Toggles } from "../../ui/Toggles.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { LinkField, Output, useLinkChoices } from "../parts.tsx";
import "./compare.css";
import { Comparison } from "./Comparison.tsx";

type Props = CellProps<CompareCell, CompareDetails>;

function namesIn({ models = [], scores = [] }: CompareCell): string[] {
  return [...models, ...scores];
}

function Form({ cell, result }: Props): ReactNode {
  const schema = useSchemaAt(cell.input) ?? [];
  const models = useLinkChoices(cell, "model");
  const details = result?.details;
  const set = (field: string, value: unknown): void => editField(cell.name, [field], value);
  return (
    <div className="panel form">
      <LinkField cell={cell} field="input" kind="table" label="Rows" />
      <Field label="Models" codeName="models">
        {() => (
          <Toggles
            choices={models}
            chosen={cell.models ?? []}
            empty="Add a Fit cell"
            onChange={(chosen) => set("models", chosen)}
          />
        )}
      </Field>
      <Field label="Score columns" codeName="scores" help="Such as another system's, joined to these rows.">
        {(id) => (
          <ColumnPicker
            id={id}
            label="Score columns"
            placeholder="None"
            columns={schema.filter(({ type }) => NUMERIC.includes(type))}
            chosen={cell.scores ?? []}
            onChange={(chosen) => set("scores", chosen)}
          />
        )}
      </Field>
      <Field label="Actual" codeName="labelCol">
        {(id) => (
          <Select
            id={id}
            value={cell.labelCol}
            options={[
              [undefined, "What the models predict"],
              ...plainOptions(namesOfType(schema, CLASS_TYPES)),
            ]}
            onChange={(column) => set("labelCol", column)}
          />
        )}
      </Field>
      {details?.positive !== undefined && (
        <Field label="Positive class" codeName="positive">
          {(id) => (
            <Select
              id={id}
              value={String(cell.positive ?? details.positive)}
              options={plainOptions(details.classes)}
              onChange={(name) => set("positive", name)}
            />
          )}
        </Field>
      )}
      {details && (
        <Field label="Top rows" codeName="top">
          {(id) => (
            <NumberInput
              id={id}
              isWhole
              value={cell.top ?? details.top}
              onCommit={(top) => set("top", Math.max(1, top))}
            />
          )}
        </Field>
      )}
    </div>
  );
}

function Body(props: Props): ReactNode {
  const { cell, status, result } = props;
  const [wantsForm, setWantsForm] = useState<boolean>();
  const showsForm = wantsForm ?? (!result || status.kind === "failed");
  const names = namesIn(cell);
  return (
    <>
      <div className="row no-print">
        <Disclosure isOpen={showsForm} onToggle={setWantsForm}>
          Models and rows
        </Disclosure>
      </div>
      {showsForm && (
        // Once touched, the form stays open when a result arrives.
        <div onFocus={() => setWantsForm(true)}>
          <Form {...props} />
        </div>
      )}
      {result?.details.contenders.length === names.length && (
        <Output status={status}>
          <Comparison details={result.details} names={names} />
        </Output>
      )}
    </>
  );
}

export const compareView = defineView<CompareCell, CompareDetails>({
  type: "compare",
  title: "Compare",
  hint: "Put models side by side",
  icon: Scale,
  create: (above) => ({
    name: "versus",
    type: "compare",
    input: newPredict(above).input,
    models: outputsOfKind(above, "model").slice(-2),
  }),
  Summary: ({ cell }) => (
    <>
      Compare <ChipList names={namesIn(cell)} most={4} /> on <Chip>{cell.input}</Chip>
    </>
  ),
  Body,
});
