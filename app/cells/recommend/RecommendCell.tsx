import { ListOrdered } from "lucide-react";
import { useId, type ReactNode } from "react";
import { DEFAULT_LIST_LENGTH } from "../../../src/cells/evaluate-lists.ts";
import type { RecommendCell, RecommendDetails } from "../../../src/cells/recommend.ts";
import { newRecommend } from "../../../src/notebook/placing.ts";
import { editField, editFields } from "../../state/actions.ts";
import { Chip } from "../../ui/Chip.tsx";
import { Field } from "../../ui/Field.tsx";
import { Select } from "../../ui/Select.tsx";
import { NumberInput, TextInput } from "../../ui/TextInput.tsx";
import { defineView, type CellProps } from "../cell-view.ts";
import { ListMetrics } from "../evaluate/ListMetrics.tsx";
import { LinkField, Output, OutputGrid } from "../parts.tsx";

type Props = CellProps<RecommendCell, RecommendDetails>;

const WORDS = { users: { one: "user", picks: "items" }, items: { one: "item", picks: "users" } };

function Summary({ cell }: Props): ReactNode {
  const { one, picks } = WORDS[cell.for ?? "users"];
  return (
    <>
      The best {cell.count ?? DEFAULT_LIST_LENGTH} {picks} for{" "}
      {cell.only === undefined ? `every ${one}` : <Chip>{String(cell.only)}</Chip>} by{" "}
      <Chip>{cell.model}</Chip>
    </>
  );
}

function RecommendForm({ cell, ids }: { cell: Props["cell"]; ids: string[] }): ReactNode {
  const listId = useId();
  const { one } = WORDS[cell.for ?? "users"];
  return (
    <div className="panel form no-print">
      <LinkField cell={cell} field="model" kind="model" label="Model" />
      <Field label="List" codeName="for">
        {(id) => (
          <Select<string>
            id={id}
            value={cell.for ?? "users"}
            options={[
              ["users", "Items for users"],
              ["items", "Users for items"],
            ]}
            onChange={(audience) => editFields(cell.name, { for: audience, only: undefined })}
          />
        )}
      </Field>
      <Field label="How many" codeName="count">
        {(id) => (
          <NumberInput
            id={id}
            isWhole
            value={cell.count ?? DEFAULT_LIST_LENGTH}
            onCommit={(count) => editField(cell.name, ["count"], Math.max(1, count))}
          />
        )}
      </Field>
      <Field label={`One ${one}`} codeName="only">
        {(id) => (
          <>
            <TextInput
              id={id}
              list={listId}
              placeholder={`Every ${one}`}
              value={String(cell.only ?? "")}
              onCommit={(text) => editField(cell.name, ["only"], text || undefined)}
            />
            <datalist id={listId}>
              {ids.map((each) => (
                <option key={each} value={each} />
              ))}
            </datalist>
          </>
        )}
      </Field>
      <LinkField
        cell={cell}
        field="rated"
        kind="table"
        label="Leave out what is rated in"
        none="Leave nothing out"
      />
      <LinkField cell={cell} field="heldOut" kind="table" label="Score against" none="No score" />
    </div>
  );
}

function Body({ cell, status, result }: Props): ReactNode {
  const scores = result?.details.scores;
  return (
    <>
      <RecommendForm cell={cell} ids={result?.details.ids ?? []} />
      {scores && (
        <Output status={status}>
          <ListMetrics scores={scores} />
        </Output>
      )}
      <OutputGrid status={status} table={result?.tables.main} name={cell.name} />
    </>
  );
}

export const recommendView = defineView<RecommendCell, RecommendDetails>({
  type: "recommend",
  title: "Recommend",
  hint: "List the best items for users",
  icon: ListOrdered,
  create: newRecommend,
  Summary,
  Body,
});
