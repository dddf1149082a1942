import { useCallback, useState, type ReactNode } from "react";
import { formatNumber, joinWords, quote } from "../../../src/base/words.ts";
import type { ModelInput } from "../../../src/cells/model-file.ts";
import { engine, outcomeOf } from "../../state/engine.ts";
import { Field } from "../../ui/Field.tsx";
import { Notice } from "../../ui/Notice.tsx";
import { Select } from "../../ui/Select.tsx";
import { readNumber } from "../../ui/TextInput.tsx";
import { useAnswer } from "../../ui/use-answer.ts";

const TYPEABLE = ["integer", "double", "boolean"];
const MOST_FIELDS = 200;

function Answer({ signature, values }: { signature: string; values: number[] }): ReactNode {
  const row = JSON.stringify(values);
  const outcome = useAnswer(
    useCallback(() => outcomeOf(engine().tryRow(signature, JSON.parse(row))), [signature, row]),
  );
  if (outcome?.status === "failed") return <span className="bad">{outcome.fault.message}</span>;
  if (outcome?.status !== "done") return null;
  if (!outcome.result)
    return (
      <span className="soft">The pipeline skips this row, since it has a value that was never seen.</span>
    );
  return outcome.result.map(({ name, value }) => (
    <span key={name} className="soft">
      Predicted {name} <b>{typeof value === "number" ? formatNumber(value) : String(value)}</b>
    </span>
  ));
}

/** One typed row, and its prediction as the person types. It starts from the training rows' medians. */
export function TryIt({ signature, inputs }: { signature: string; inputs: ModelInput[] }): ReactNode {
  const [typed, setTyped] = useState(new Map<string, string>());
  const untypeable = inputs.filter(({ type }) => !TYPEABLE.includes(type)).map(({ name }) => quote(name));
  if (untypeable.length > 0)
    return <Notice>This model reads {joinWords(untypeable)}, which cannot be typed.</Notice>;

  const textOf = ({ name, typical }: ModelInput): string => typed.get(name) ?? String(typical ?? 0);
  const values = inputs.map((input) => readNumber(textOf(input)));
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
          <Field key={input.name} label={input.name} isInvalid={Number.isNaN(values[index])}>
            {(id) =>
              input.type === "boolean" ? (
                <Select<string>
                  id={id}
                  value={textOf(input)}
                  options={[
                    ["1", "true"],
                    ["0", "false"],
                  ]}
                  onChange={(text) => set(input.name, text)}
                />
              ) : (
                <input
                  id={id}
                  inputMode="decimal"
                  autoComplete="off"
                  value={textOf(input)}
                  onChange={(event) => set(input.name, event.target.value)}
                />
              )
            }
          </Field>
        ))}
      </div>
      <p className="soft small">
        Each starts at the training rows' median.
        {inputs.length > MOST_FIELDS && ` Those after the first ${MOST_FIELDS} stay there.`}
      </p>
    </section>
  );
}
