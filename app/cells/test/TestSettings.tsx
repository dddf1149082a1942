// The fields of a test that name no column.
import type { ReactNode } from "react";
import type { Cell } from "../../../src/cells/cell-type.ts";
import { READINGS, type TestCell } from "../../../src/cells/test/fields.ts";
import { DISTRIBUTIONS } from "../../../src/stats/tests/named-distributions.ts";
import { editField, editFields } from "../../state/actions.ts";
import { Field } from "../../ui/Field.tsx";
import { plainOptions, Select, type Option } from "../../ui/Select.tsx";
import { NumberInput, readNumber, TextInput, useDraft } from "../../ui/TextInput.tsx";
import { countsText, readCounts, readNumbers } from "./typed-counts.ts";

export interface SettingsProps {
  cell: Cell & TestCell;
  /** Of the column that was last tested. */
  categories: string[];
}

const NOT_NUMBERS = "Type numbers, with spaces between them and no thousands marks.";

export function CountsField({ cell }: Pick<SettingsProps, "cell">): ReactNode {
  const [draft, setDraft] = useDraft();
  const isWrong = draft !== null && readCounts(draft).flat().some(Number.isNaN);
  const help =
    cell.kind === "independence"
      ? "A line for each row. You can paste from a spreadsheet."
      : "One for each category.";
  function commit(): void {
    if (draft === null || isWrong) return;
    editField(cell.name, ["counts"], readCounts(draft));
    setDraft(null);
  }
  return (
    <Field label="Counts" codeName="counts" help={isWrong ? NOT_NUMBERS : help} isWide isInvalid={isWrong}>
      {(id) => (
        <textarea
          id={id}
          className="typed-counts"
          rows={cell.kind === "independence" ? 4 : 1}
          value={draft ?? countsText(cell.counts ?? [])}
          onChange={(event) => setDraft(event.target.value)}
          onBlur={commit}
        />
      )}
    </Field>
  );
}

function ListField({
  cell,
  field,
  label,
  help,
  unset,
}: Pick<SettingsProps, "cell"> & {
  field: "expected" | "parameters";
  label: string;
  help: string;
  unset: string;
}): ReactNode {
  return (
    <Field label={label} codeName={field} help={help}>
      {(id) => (
        <TextInput
          id={id}
          placeholder={unset}
          value={Object.values(cell[field] ?? []).join("  ")}
          complaint={(text) => readNumbers(text).some(Number.isNaN) && NOT_NUMBERS}
          onCommit={(text) =>
            editField(cell.name, [field], text.trim() === "" ? undefined : readNumbers(text))
          }
        />
      )}
    </Field>
  );
}

function ExpectedShares({ cell, categories }: SettingsProps): ReactNode {
  const { expected = {} } = cell;
  if (cell.counts || Array.isArray(expected) || categories.length === 0)
    return (
      <ListField
        cell={cell}
        field="expected"
        label="Expected shares"
        help="In any unit, in the categories' order."
        unset="All equal"
      />
    );
  const shares = new Map([...categories.map((name) => [name, 1] as const), ...Object.entries(expected)]);
  return [...shares].map(([name, share]) => (
    <Field key={name} label={`Expected share of ${name}`}>
      {(id) => (
        <NumberInput
          id={id}
          value={share}
          onCommit={(value) =>
            editField(cell.name, ["expected"], Object.fromEntries([...shares, [name, value]]))
          }
        />
      )}
    </Field>
  ));
}

function DistributionFields({ cell }: SettingsProps): ReactNode {
  const { distribution = "normal" } = cell;
  return (
    <>
      <Field label="Distribution" codeName="distribution">
        {(id) => (
          <Select<string>
            id={id}
            value={distribution}
            options={plainOptions(Object.keys(DISTRIBUTIONS))}
            onChange={(chosen) => editFields(cell.name, { distribution: chosen, parameters: undefined })}
          />
        )}
      </Field>
      <ListField
        cell={cell}
        field="parameters"
        label="Parameters"
        help={`Its ${DISTRIBUTIONS[distribution].parameters.join(" and ")}.`}
        unset="From the rows"
      />
    </>
  );
}

function GroupFields({ cell, categories, compared }: SettingsProps & { compared: string[] }): ReactNode {
  const groups = cell.groups?.map(String) ?? compared;
  if (cell.other !== undefined || groups.length < 2) return null;
  const labels = cell.kind === "ab" ? ["Control", "Experiment"] : ["First group", "Second group"];
  const choose = (side: number, name: string): void =>
    editField(cell.name, ["groups"], groups.includes(name) ? groups.toReversed() : groups.with(side, name));
  return labels.map((label, side) => (
    <Field key={label} label={label}>
      {(id) => (
        <Select
          id={id}
          value={groups[side]}
          options={plainOptions(categories)}
          onChange={(name) => choose(side, name)}
        />
      )}
    </Field>
  ));
}

function MethodField({ cell }: SettingsProps): ReactNode {
  const { methods = [] } = READINGS[cell.kind];
  const options = methods.map((method): Option<string> => [
    method,
    method[0].toUpperCase() + method.slice(1),
  ]);
  return (
    <Field label="Method" codeName="method">
      {(id) => (
        <Select<string>
          id={id}
          value={cell.method ?? methods[0]}
          options={options}
          onChange={(method) => editField(cell.name, ["method"], method)}
        />
      )}
    </Field>
  );
}

const BATCH_FIELDS = [
  { field: "batchSize", label: "Rows in a batch", unset: "A twentieth of all", least: 1 },
  { field: "peacePeriod", label: "Batches to skip", unset: "None", least: 0 },
  { field: "windowSize", label: "Latest batches", unset: "All so far", least: 0 },
] as const;

function BatchFields({ cell }: SettingsProps): ReactNode {
  return BATCH_FIELDS.slice(cell.batchCol === undefined ? 0 : 1).map(({ field, label, unset, least }) => {
    const isFit = (text: string): boolean =>
      text.trim() === "" || (Number.isSafeInteger(readNumber(text)) && readNumber(text) >= least);
    return (
      <Field key={field} label={label} codeName={field}>
        {(id) => (
          <TextInput
            id={id}
            inputMode="numeric"
            placeholder={unset}
            value={String(cell[field] ?? "")}
            complaint={(text) => !isFit(text) && `Type a whole number of at least ${least}.`}
            onCommit={(text) => editField(cell.name, [field], readNumber(text) || undefined)}
          />
        )}
      </Field>
    );
  });
}

export function TestSettings(props: SettingsProps & { compared: string[] }): ReactNode {
  const { settings } = READINGS[props.cell.kind];
  return (
    <>
      {settings.includes("expected") && <ExpectedShares {...props} />}
      {settings.includes("distribution") && <DistributionFields {...props} />}
      {settings.includes("groups") && <GroupFields {...props} />}
      {settings.includes("method") && <MethodField {...props} />}
      {settings.includes("batchSize") && <BatchFields {...props} />}
    </>
  );
}
