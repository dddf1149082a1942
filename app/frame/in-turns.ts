// One event can change every cell at once. Drawing them in turns, a task each, keeps the page responsive.
// React's transitions will not do: they start again, unbroken, whenever the store changes in the meantime.
import { useEffect, useState } from "react";

const waiting = new Set<() => void>();
let timer: ReturnType<typeof setTimeout> | undefined;

function takeTurn(): void {
  const [next] = waiting;
  waiting.delete(next);
  timer = waiting.size > 0 ? setTimeout(takeTurn) : undefined;
  next?.();
}

/** Returns a function that gives up the turn. */
function inTurn(work: () => void): () => void {
  waiting.add(work);
  timer ??= setTimeout(takeTurn);
  return () => waiting.delete(work);
}

/** The value, once this component's turn has come. */
export function useInTurn<T>(value: T): T {
  const [shown, setShown] = useState(value);
  useEffect(() => (shown === value ? undefined : inTurn(() => setShown(value))), [shown, value]);
  return shown;
}

/** How many of `count` items to draw: one more in each turn, and from then on all. */
export function useGrowingCount(count: number): number {
  const [shown, setShown] = useState(1);
  useEffect(
    () => (shown === Infinity ? undefined : inTurn(() => setShown(shown < count ? shown + 1 : Infinity))),
    [shown, count],
  );
  return shown;
}
