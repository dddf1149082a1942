import { useCallback, useState, type ReactNode } from "react";
import type { StageSpec, View } from "../../../src/pipeline/stage.ts";
import { findStage } from "../../../src/stages/registry.ts";
import { engine } from "../../state/engine.ts";
import { Segments } from "../../ui/Segments.tsx";
import { Select, type Option } from "../../ui/Select.tsx";
import { useAnswer } from "../../ui/use-answer.ts";
import { BarsView } from "./BarsView.tsx";
import { CurveView } from "./CurveView.tsx";
import { PointsView } from "./PointsView.tsx";
import { TableView } from "./TableView.tsx";
import { TreeView, type Browsing } from "./TreeView.tsx";

const START = { page: 0, node: 0 };

type ViewOf<Kind extends View["kind"]> = Extract<View, { kind: Kind }>;

function Choice({ view: { title, options }, ...browsing }: { view: ViewOf<"choice"> } & Browsing): ReactNode {
  const [chosen, setChosen] = useState(0);
  function choose(index: number): void {
    setChosen(index);
    browsing.onPlace(START);
  }
  const names = options.map(({ name }, index): Option<number> => [index, name]);
  return (
    <>
      <div className="row model-note">
        <b className="view-title">{title}</b>
        <span className="control">
          <Select label={title} value={chosen} options={names} onChange={choose} />
        </span>
      </div>
      <Views key={chosen} views={options[chosen].views} {...browsing} />
    </>
  );
}

function AnyView({ view, ...browsing }: { view: View } & Browsing): ReactNode {
  switch (view.kind) {
    case "note":
      return <p className="soft model-note">{view.text}</p>;
    case "table":
      return <TableView view={view} />;
    case "points":
      return <PointsView view={view} />;
    case "bars":
      return <BarsView view={view} />;
    case "curve":
      return <CurveView view={view} />;
    case "choice":
      return <Choice view={view} {...browsing} />;
    case "tree":
      return <TreeView view={view} {...browsing} />;
  }
}

function Views({ views, ...browsing }: { views: View[] } & Browsing): ReactNode {
  return views.map((view) => (
    <AnyView key={view.kind === "note" ? view.text : view.title} view={view} {...browsing} />
  ));
}

function StageViews({ signature, stageId }: { signature: string; stageId: string }): ReactNode {
  const [place, setPlace] = useState(START);
  const views = useAnswer(
    useCallback(() => engine().modelViews(signature, stageId, place), [signature, stageId, place]),
  );
  return (
    <div className="model-views">{views && <Views views={views} place={place} onPlace={setPlace} />}</div>
  );
}

/** What each stage learned, in the general views that its definition fills. */
export function ModelPanel({
  signature,
  stages: specs,
}: {
  signature: string;
  stages: StageSpec[];
}): ReactNode {
  const stages = specs.flatMap(({ id, stage }) => {
    const definition = findStage(stage);
    return definition?.show ? [{ id, title: definition.title }] : [];
  });
  const [chosen, setChosen] = useState<string>();
  const isRepeated = (title: string): boolean => stages.filter((stage) => stage.title === title).length > 1;
  const shown = stages.find(({ id }) => id === chosen) ?? stages.at(-1);
  if (!shown) return <p className="soft">No stage of this pipeline learns anything.</p>;
  return (
    <section className="stack" aria-label="What the model learned">
      {stages.length > 1 && (
        <Segments
          label="Stage"
          value={shown.id}
          options={stages.map(({ id, title }) => [id, isRepeated(title) ? `${title} (${id})` : title])}
          onChange={setChosen}
        />
      )}
      <StageViews key={`${signature} ${shown.id}`} signature={signature} stageId={shown.id} />
    </section>
  );
}
