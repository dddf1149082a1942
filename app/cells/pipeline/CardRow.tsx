import {
  closestCenter,
  DndContext,
  KeyboardSensor,
  PointerSensor,
  useSensor,
  useSensors,
  type DragEndEvent,
} from "@dnd-kit/core";
import { rectSortingStrategy, SortableContext, sortableKeyboardCoordinates } from "@dnd-kit/sortable";
import type { ReactNode } from "react";
import type { Card } from "../../../src/notebook/cards.ts";
import type { Grid } from "../../../src/tuning/grid.ts";
import { StageCard } from "./StageCard.tsx";

/** A press that moves less than this is a click. */
const POINTER = { activationConstraint: { distance: 6 } };
const KEYBOARD = { coordinateGetter: sortableKeyboardCoordinates };

interface Props {
  cards: Card[];
  grid: Grid;
  openId: string | null;
  onOpen: (id: string | null) => void;
  onMove: (from: number, to: number) => void;
  children: ReactNode;
}

/** The cards, which reorder by dragging, or by Space and the arrow keys on a card's grip. */
export function CardRow({ cards, grid, openId, onOpen, onMove, children }: Props): ReactNode {
  const sensors = useSensors(useSensor(PointerSensor, POINTER), useSensor(KeyboardSensor, KEYBOARD));
  const ids = cards.map(({ spec }) => spec.id);

  function finish({ active, over }: DragEndEvent): void {
    if (over && over.id !== active.id) onMove(ids.indexOf(String(active.id)), ids.indexOf(String(over.id)));
  }

  return (
    <DndContext sensors={sensors} collisionDetection={closestCenter} onDragEnd={finish}>
      <SortableContext items={ids} strategy={rectSortingStrategy}>
        <div className="card-row">
          <ol aria-label="Stages">
            {cards.map((card, index) => (
              <StageCard
                key={card.spec.id}
                card={card}
                grid={grid}
                isOpen={card.spec.id === openId}
                flow={index < cards.length - 1 ? card.handsOn.join(", ") : null}
                onOpen={() => onOpen(card.spec.id === openId ? null : card.spec.id)}
              />
            ))}
          </ol>
          {children}
        </div>
      </SortableContext>
    </DndContext>
  );
}
