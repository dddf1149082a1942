import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { without } from "../../../src/base/collections.ts";
import { joinWords } from "../../../src/base/words.ts";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { FitCell } from "../../../src/cells/fit.ts";
import { type SearchFields } from "../../../src/cells/search-fields.ts";
import { DEFAULT_FOLDS } from "../../../src/cells/validation-fields.ts";
import { DEFAULT_SEED } from "../../../src/cells/split.ts";
import { newSearch, stagesOf } from "../../../src/notebook/pipeline-edits.ts";
import type { StageSpec } from "../../../src/pipeline/stage.ts";
import { findStage } from "../../../src/stages/registry.ts";
import { editField } from "../../state/actions.ts";
import { useNotebook } from "../../state/store.ts";
import { Field } from "../../ui/Field.tsx";
import { Select, type Option } from "../../ui/Select.tsx";
import { NumberInput } from "../../ui/TextInput.tsx";
import { LinkField } from "../parts.tsx";
import { ScoringFields } from "./ScoringFields.tsx";

const DEFAULT_TRAIN_RATIO = 0.75;

type Method = "none" | "folds" | "split";

function withMethod(search: SearchFields, method: Method): SearchFields | undefined {
  if (method === "none") return undefined;
  const bare = without(without(search, "numFolds"), "trainRatio");
  return method === "folds"
    ? { ...bare, numFolds: DEFAULT_FOLDS }
    : { ...bare, trainRatio: DEFAULT_TRAIN_RATIO };
}

function fromOptions(stages: StageSpec[]): Option<string | undefined>[] {
  const later = stages
    .slice(1)
    .map(({ id, stage }): Option<string> => [id, `${findStage(stage)?.title ?? stage} (${id})`]);
  return [[undefined, "The first stage"], ...later];
}

function SearchSettings({
  cell,
  search,
  stages,
}: {
  cell: Cell & FitCell;
  search: SearchFields;
  stages: StageSpec[];
}): ReactNode {
  const set = (field: string, value: unknown): void => editField(cell.name, ["search", field], value);
  const fittedOnce = stages
    .slice(
      0,
      Math.max(
        0,
        stages.findIndex(({ id }) => id === search.from),
      ),
    )
    .map(({ id }) => id);
  const fromHelp =
    fittedOnce.length > 0
      ? `Fitted once, on all rows: ${joinWords(fittedOnce)}.`
      : "Every stage is fitted anew in each fold.";

  return (
    <>
      {search.trainRatio === undefined ? (
        <Field label="Folds" codeName="numFolds" help="Each is held out in turn.">
          {(id) => (
            <NumberInput
              id={id}
              isWhole
              value={search.numFolds ?? DEFAULT_FOLDS}
              onCommit={(value) => set("numFolds", value)}
            />
          )}
        </Field>
      ) : (
        <Field label="Share to train" codeName="trainRatio" help="The rest score each candidate.">
          {(id) => (
            <NumberInput
              id={id}
              value={search.trainRatio ?? DEFAULT_TRAIN_RATIO}
              onCommit={(value) => set("trainRatio", value)}
            />
          )}
        </Field>
      )}
      <ScoringFields cell={cell} search={search} stages={stages} />
      <Field label="Seed" codeName="seed" help="Decides which rows are held out.">
        {(id) => (
          <NumberInput
            id={id}
            isWhole
            value={search.seed ?? DEFAULT_SEED}
            onCommit={(value) => set("seed", value)}
          />
        )}
      </Field>
      <Field label="Folds start at" codeName="from" help={fromHelp}>
        {(id) => (
          <Select
            id={id}
            value={search.from}
            options={fromOptions(stages)}
            onChange={(stageId) => set("from", stageId)}
          />
        )}
      </Field>
    </>
  );
}

export function SearchForm({ cell }: { cell: Cell & FitCell }): ReactNode {
  const stages = useNotebook(useShallow(({ notebook }) => stagesOf(notebook.cells, cell.pipeline)));
  const { search } = cell;
  const hasGrid = Object.keys(search?.grid ?? {}).length > 0;
  const searchMethod: Method = search?.trainRatio === undefined ? "folds" : "split";
  const methods: Option<Method>[] = [
    ["folds", "Cross-validation"],
    ["split", "One split"],
    ...(hasGrid ? [] : [["none", "None: just fit"] as Option<Method>]),
  ];

  return (
    <div className="panel form">
      <LinkField cell={cell} field="pipeline" kind="pipeline" label="Pipeline" />
      <LinkField cell={cell} field="input" kind="table" label="Rows" />
      <Field
        label="Validation"
        help={hasGrid ? undefined : "To search, press + beside any param of a stage."}
      >
        {(id) => (
          <Select<Method>
            id={id}
            value={search ? searchMethod : "none"}
            options={methods}
            onChange={(method) =>
              editField(cell.name, ["search"], withMethod(search ?? newSearch(stages), method))
            }
          />
        )}
      </Field>
      {search && <SearchSettings cell={cell} search={search} stages={stages} />}
    </div>
  );
}
