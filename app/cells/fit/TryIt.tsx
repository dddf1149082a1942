import { useCallback, useState, type ReactNode } from "react";
import { faultText } from "../../../src/base/problem.ts";
import { formatNumber } from "../../../src/base/words.ts";
import type { ModelInput } from "../../../src/cells/model-file.ts";
import type { ColumnType } from "../../../src/table/schema.ts";
import { engine, outcomeOf } from "../../state/engine.ts";
import { Field } from "../../ui/Field.tsx";
import { plainOptions, Select } from "../../ui/Select.tsx";
import { readNumber } from "../../ui/TextInput.tsx";
import { useAnswer } from "../../ui/use-answer.ts";

const PLACEHOLDERS: Partial<Record<ColumnType, string>> = {
  string: "Type some text",
  array: "Type some words",
  vector: "All 0. Type every value (0.5, 1, 0), or positions and values (1:0.5 2:1)",
};
const MOST_FIELDS = 200;

function Answer({ signature, values }: { signature: string; values: (number | string)[] }): ReactNode {
  const row = JSON.stringify(values);
  const outcome = useAnswer(
    useCallback(() => outcomeOf(engine().tryRow(signature, JSON.parse(row))), [signature, row]),
  );
  if (outcome?.status === "failed") return <span className="bad">{faultText(outcome.fault)}</span>;
  if (outcome?.status !== "done") return null;
  if (!outcome.result)
    return (
      <span className="soft">The pipeline skips this row, since it has a value that was never seen.</span>
    );
  return outcome.result.map(({ name, value, probabilities = [] }) => (
    <span key={name} className="row wrap answer">
      <span className="soft">
        Predicted {name} <b>{typeof value === "number" ? formatNumber(value) : value}</b>
      </span>
      {probabilities.map((each) => (
        <span key={each.name} className={each.name === value ? "chip swept" : "chip"}>
          <span className="clip">{each.name}:</span> {(100 * each.probability).toFixed(1)}%
        </span>
      ))}
    </span>
  ));
}

function isText({ type }: ModelInput): boolean {
  return type in PLACEHOLDERS;
}

function isFreeText(input: ModelInput): boolean {
  return isText(input) && !input.choices;
}

function lacksTypical(input: ModelInput): boolean {
  return !isText(input) && input.typical === undefined;
}

function Entry({
  id,
  input,
  text,
  onChange,
}: {
  id: string;
  input: ModelInput;
  text: string;
  onChange: (text: string) => void;
}): ReactNode {
  if (isFreeText(input))
    return (
      <textarea
        id={id}
        rows={2}
        placeholder={PLACEHOLDERS[input.type]}
        value={text}
        onChange={(event) => onChange(event.target.value)}
      />
    );
  if (input.type === "boolean") {
    return (
      <Select<string>
        id={id}
        value={text}
        options={[
          ["1", "true"],
          ["0", "false"],
        ]}
        onChange={onChange}
      />
    );
  }
  if (input.choices)
    return <Select id={id} value={text} options={plainOptions(input.choices)} onChange={onChange} />;
  return (
    <input
      id={id}
      inputMode="decimal"
      autoComplete="off"
      value={text}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

/** One typed row, and its prediction as the person types. It starts from what is typical of the training rows. */
export function TryIt({ signature, inputs }: { signature: string; inputs: ModelInput[] }): ReactNode {
  const [typed, setTyped] = useState(new Map<string, string>());
  const textOf = (input: ModelInput): string =>
    typed.get(input.name) ?? (isText(input) ? (input.choices?.[0] ?? "") : String(input.typical ?? 0));
  const values = inputs.map((input) => (isText(input) ? textOf(input) : readNumber(textOf(input))));
  const unreadable = inputs.find((_, index) => Number.isNaN(values[index]));
  const set = (name: string, text: string): void => setTyped(new Map(typed).set(name, text));

  return (
    <section className="panel stack trial" aria-label="Try it">
      <output className="row wrap">
        {unreadable ? (
          <span className="soft">Type a number for {unreadable.name}.</span>
        ) : (
          <Answer signature={signature} values={values} />
        )}
      </output>
      <div className="form">
        {inputs.slice(0, MOST_FIELDS).map((input, index) => (
          <Field
            key={input.name}
            label={input.name}
            isWide={isFreeText(input)}
            isInvalid={Number.isNaN(values[index])}
          >
            {(id) => (
              <Entry id={id} input={input} text={textOf(input)} onChange={(text) => set(input.name, text)} />
            )}
          </Field>
        ))}
      </div>
      {!inputs.every(isFreeText) && (
        <p className="soft small">
          {inputs.some(lacksTypical)
            ? "The model does not tell what is typical, so numbers start at 0."
            : "Each starts at the training rows' median, or their commonest value."}
          {inputs.length > MOST_FIELDS && ` Those after the first ${MOST_FIELDS} stay there.`}
        </p>
      )}
    </section>
  );
}
