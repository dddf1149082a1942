// Which candidates a search tries, and when it ends.
import type { ReactNode } from "react";
import { without } from "../../../src/base/collections.ts";
import { withValueAt } from "../../../src/base/paths.ts";
import type { Cell } from "../../../src/cells/cell-type.ts";
import type { FitCell } from "../../../src/cells/fit.ts";
import type { SearchFields } from "../../../src/cells/search-fields.ts";
import { scalesFor } from "../../../src/cells/search-spaces.ts";
import { DEFAULT_SEED } from "../../../src/cells/split.ts";
import { stagesOf, tidySearch } from "../../../src/notebook/pipeline-edits.ts";
import { STRATEGY_NAMES, type StrategyName } from "../../../src/tuning/search-definition.ts";
import { numbersOn, type Axis, type Scale } from "../../../src/tuning/space.ts";
import { STRATEGIES } from "../../../src/tuning/strategies.ts";
import { editField } from "../../state/actions.ts";
import { useNotebook } from "../../state/store.ts";
import { Field } from "../../ui/Field.tsx";
import { Select, type Option } from "../../ui/Select.tsx";
import { Toggles } from "../../ui/Toggles.tsx";
import { useLinkChoices } from "../parts.tsx";
import { keyTitle } from "./board.ts";
import { OptionalNumber, SearchNumber } from "./number-fields.tsx";
import { useSpaces } from "./use-spaces.ts";

const SCALE_WORDS: Record<Scale, string> = { linear: "Any", log: "By ratio,", whole: "Whole," };

interface Props {
  cell: Cell & FitCell;
  search: SearchFields;
}

function RangeField({ cell, axis, title }: { cell: Cell; axis: Axis; title: string }): ReactNode {
  const numbers = numbersOn(axis) ?? [];
  const ranges = scalesFor(axis).map((scale): Option<Scale> => [
    scale,
    `${SCALE_WORDS[scale]} from ${numbers[0]} to ${numbers.at(-1)}`,
  ]);
  if (ranges.length === 0) return null;
  return (
    <Field label={`Values of ${title}`}>
      {(id) => (
        <Select<Scale | undefined>
          id={id}
          value={axis.scale}
          options={[[undefined, "Only those listed"], ...ranges]}
          onChange={(scale) => editField(cell.name, ["search", "ranges", axis.key], scale)}
        />
      )}
    </Field>
  );
}

function RivalsField({ cell, search }: Props): ReactNode {
  const choices = useLinkChoices(cell, "pipeline").filter((name) => name !== cell.pipeline);
  function setRivals(rivals: string[]): void {
    const { cells } = useNotebook.getState().notebook;
    const stages = [cell.pipeline, ...rivals].flatMap((name) => stagesOf(cells, name));
    const tidied = tidySearch(
      without(without(search, "choose"), "from"),
      (stageId) => !stages.some(({ id }) => id === stageId),
    );
    editField(cell.name, ["search"], withValueAt(tidied, ["rivals"], rivals.length > 0 ? rivals : undefined));
  }
  return (
    <Field label="Other learners" codeName="rivals" help="Their pipelines run on the same folds.">
      {() => (
        <Toggles
          choices={choices}
          chosen={search.rivals ?? []}
          empty="Add another pipeline cell"
          onChange={setRivals}
        />
      )}
    </Field>
  );
}

export function StrategyFields({ cell, search }: Props): ReactNode {
  const spaces = useSpaces(cell);
  const { strategy = "grid", maxCandidates, maxSeconds, stopAt } = search;
  const axes = [...new Map(spaces.flatMap((space) => space.axes).map((axis) => [axis.key, axis])).values()];
  const keys = axes.map(({ key }) => key);
  const { help, takesRanges } = STRATEGIES[strategy];
  const usualCount = STRATEGIES[strategy].count({
    spaces,
    strategy,
    strategySeed: 0,
    budget: { maxSeconds, stopAt },
  });
  const setStrategy = (name: StrategyName): void =>
    editField(
      cell.name,
      ["search"],
      withValueAt(
        STRATEGIES[name].takesRanges ? search : without(search, "ranges"),
        ["strategy"],
        name === "grid" ? undefined : name,
      ),
    );
  const cellName = cell.name;

  return (
    <>
      <Field label="Strategy" codeName="strategy" help={help}>
        {(id) => (
          <Select
            id={id}
            value={strategy}
            options={STRATEGY_NAMES.map((name) => [name, STRATEGIES[name].title])}
            onChange={setStrategy}
          />
        )}
      </Field>
      <RivalsField cell={cell} search={search} />
      {takesRanges &&
        axes.map((axis) => (
          <RangeField key={axis.key} cell={cell} axis={axis} title={keyTitle(axis.key, keys)} />
        ))}
      <OptionalNumber
        cellName={cellName}
        field="maxCandidates"
        label="At most"
        help="So many candidates are tried."
        isWhole
        value={maxCandidates}
        unset={String(usualCount)}
      />
      <OptionalNumber
        cellName={cellName}
        field="maxSeconds"
        label="Seconds"
        help="No candidate starts after this."
        value={maxSeconds}
        unset="No limit"
      />
      <OptionalNumber
        cellName={cellName}
        field="stopAt"
        label="Good enough"
        help="It stops at this score."
        value={stopAt}
        unset="Never"
      />
      {takesRanges && (
        <SearchNumber
          cellName={cellName}
          field="strategySeed"
          label="Draws"
          help="Decides which candidates come up."
          isWhole
          value={search.strategySeed ?? search.seed ?? DEFAULT_SEED}
        />
      )}
    </>
  );
}
