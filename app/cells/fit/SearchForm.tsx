import type { ReactNode } from "react";
import { useShallow } from "zustand/react/shallow";
import { joinWords } from "../../../src/base/words.ts";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { FitCell } from "../../../src/cells/fit.ts";
import { newSearch, stagesOf } from "../../../src/notebook/pipeline-edits.ts";
import type { StageSpec } from "../../../src/pipeline/stage.ts";
import { findStage } from "../../../src/stages/registry.ts";
import { editField } from "../../state/actions.ts";
import { useNotebook } from "../../state/store.ts";
import { Field } from "../../ui/Field.tsx";
import { Select, type Option } from "../../ui/Select.tsx";
import { LinkField } from "../parts.tsx";
import { FoldFields, methodOf, withMethod, type Method } from "./FoldFields.tsx";
import { ScoringFields } from "./ScoringFields.tsx";
import { StrategyFields } from "./StrategyFields.tsx";

function FromField({
  cell: { name, search },
  stages,
}: {
  cell: Cell & FitCell;
  stages: StageSpec[];
}): ReactNode {
  const ids = stages.map(({ id }) => id);
  const fittedOnce = ids.slice(0, Math.max(0, ids.indexOf(search?.from ?? "")));
  const help =
    fittedOnce.length > 0
      ? `Fitted once, on all rows: ${joinWords(fittedOnce)}.`
      : "Every stage is fitted anew in each fold.";
  const later = stages
    .slice(1)
    .map(({ id, stage }): Option<string> => [id, `${findStage(stage)?.title ?? stage} (${id})`]);
  return (
    <Field label="Folds start at" codeName="from" help={help}>
      {(id) => (
        <Select
          id={id}
          value={search?.from}
          options={[[undefined, "The first stage"], ...later]}
          onChange={(stageId) => editField(name, ["search", "from"], stageId)}
        />
      )}
    </Field>
  );
}

export function SearchForm({ cell }: { cell: Cell & FitCell }): ReactNode {
  const stages = useNotebook(useShallow(({ notebook }) => stagesOf(notebook.cells, cell.pipeline)));
  const { search } = cell;
  const hasGrid = Object.keys(search?.grid ?? {}).length > 0;
  const methods: Option<Method | undefined>[] = [
    ["folds", "Cross-validation"],
    ["split", "One split"],
    ["leaveOut", "Leave rows out"],
    ...(hasGrid ? [] : [[undefined, "None: just fit"] as Option<undefined>]),
  ];
  const isClassifier = stages.some(({ stage }) => findStage(stage)?.family === "Classification");

  return (
    <div className="panel stack search-form">
      <div className="form">
        <LinkField cell={cell} field="pipeline" kind="pipeline" label="Pipeline" />
        <LinkField cell={cell} field="input" kind="table" label="Rows" />
        <Field
          label="Validation"
          help={hasGrid ? undefined : "To search, press + beside any param of a stage."}
        >
          {(id) => (
            <Select
              id={id}
              value={search && methodOf(search)}
              options={methods}
              onChange={(method) =>
                editField(cell.name, ["search"], method && withMethod(search ?? newSearch(stages), method))
              }
            />
          )}
        </Field>
        {search && (
          <>
            <FoldFields cell={cell} search={search} isClassifier={isClassifier} />
            {!search.rivals?.length && <FromField cell={cell} stages={stages} />}
            <ScoringFields cell={cell} search={search} stages={stages} />
          </>
        )}
      </div>
      {search && (
        <div className="form">
          <StrategyFields cell={cell} search={search} />
        </div>
      )}
    </div>
  );
}
