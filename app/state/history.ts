// Undo and redo. It watches the store, so every edit is covered.
import { create } from "zustand";
import type { CellRun } from "./status.ts";
import { update, useNotebook, type Sources } from "./store.ts";

const MOST_STEPS = 200;
const TYPING_PAUSE_MS = 1000;

type Moment = Pick<Sources, "notebook" | "files" | "runs" | "unfolded">;

export const useHistory = create<{ past: Moment[]; future: Moment[] }>(() => ({ past: [], future: [] }));

/** While set, changes belong to the step that has begun. */
let isWithinStep = false;
let lastTyping = { place: "", at: 0 };

function momentOf({ notebook, files, runs, unfolded }: Moment): Moment {
  return { notebook, files, runs, unfolded };
}

function beginStep(): void {
  isWithinStep = true;
  queueMicrotask(() => (isWithinStep = false));
}

useNotebook.subscribe((state, before) => {
  if (state.opening !== before.opening) {
    useHistory.setState({ past: [], future: [] });
    beginStep();
  } else if (!isWithinStep && (state.notebook !== before.notebook || state.files !== before.files)) {
    useHistory.setState(({ past }) => ({ past: [...past, momentOf(before)].slice(-MOST_STEPS), future: [] }));
    lastTyping = { place: "", at: 0 };
    beginStep();
  }
});

/** Keystrokes in one place make one step, until there is a pause. */
export function whileTyping(place: string, edit: () => void): void {
  const at = performance.now();
  if (lastTyping.place === place && at - lastTyping.at < TYPING_PAUSE_MS) beginStep();
  edit();
  lastTyping = { place, at };
}

/** Each cell gets whichever result fits it: one that is here now, or the one that it had then. */
function travelTo(moment: Moment): void {
  const now = useNotebook.getState();
  beginStep();
  lastTyping = { place: "", at: 0 };
  const bare = new Map([...moment.runs].map(([name, { result }]): [string, CellRun] => [name, { result }]));
  update({ ...moment, runs: bare, unfolded: new Map([...moment.unfolded, ...now.unfolded]) });

  const current = [...now.runs.values()];
  const runs = [...useNotebook.getState().analyses].map(([name, { signature }]): [string, CellRun] => [
    name,
    {
      result: current.find(({ result }) => result?.signature === signature)?.result ?? bare.get(name)?.result,
      attempt: current.find(({ attempt }) => attempt?.signature === signature)?.attempt,
    },
  ]);
  update({ runs: new Map(runs) });
}

export function undo(): void {
  const { past, future } = useHistory.getState();
  const moment = past.at(-1);
  if (!moment) return;
  useHistory.setState({ past: past.slice(0, -1), future: [...future, momentOf(useNotebook.getState())] });
  travelTo(moment);
}

export function redo(): void {
  const { past, future } = useHistory.getState();
  const moment = future.at(-1);
  if (!moment) return;
  useHistory.setState({ past: [...past, momentOf(useNotebook.getState())], future: future.slice(0, -1) });
  travelTo(moment);
}

/** A field with typing that is not committed yet keeps the keys for itself. */
export function handleHistoryKey(event: KeyboardEvent): void {
  const isTyping = (event.target as Element).matches?.(
    ":is(input:not([type=checkbox]), textarea):not([data-committed=true])",
  );
  if (!(event.ctrlKey || event.metaKey) || event.altKey || isTyping) return;
  const key = event.key.toLowerCase();
  if (key !== "z" && !(key === "y" && event.ctrlKey)) return;
  event.preventDefault();
  if (key === "z" && !event.shiftKey) undo();
  else redo();
}
