// Ties the open notebook to its keeper, to the address bar, and to the closing of the tab.
import { create } from "zustand";
import { quote } from "../../src/base/words.ts";
import type { Shared } from "../../src/notebook/shared-page.ts";
import { showStoredAddress } from "../shell/address.ts";
import { showPage, showToast, useShell } from "../shell/shell-store.ts";
import type { NotebookRecord } from "../storage/database.ts";
import { Keeper, type SaveState } from "../storage/keeper.ts";
import { commitTyping } from "../ui/TextInput.tsx";
import { retitle } from "./actions.ts";
import { fromShared, toShared } from "./snapshots.ts";
import { freshSources, update, useNotebook } from "./store.ts";

type Failure = Extract<SaveState, { kind: "failed" }>;

interface Opened {
  keeper: Keeper;
  /** Set once another notebook has taken its place. */
  left?: Shared;
}

/** The open notebook first. The others are those that storage has not taken, and that would otherwise be lost. */
let inMemory: Opened[] = [];
let hasAskedToPersist = false;

/** `failure` stays through the next try, so that its notice does not blink with every edit. */
export const useSaveState = create<{ state: SaveState; failure?: Failure }>(() => ({
  state: { kind: "untouched" },
}));

export function currentKeeper(): Keeper | undefined {
  return inMemory.at(0)?.keeper;
}

function titleOf({ left }: Opened): string {
  return (left?.snapshot ?? useNotebook.getState()).notebook.title;
}

function reopen(opened: Opened): void {
  if (!opened.left) return showPage("notebook");
  inMemory = inMemory.filter((other) => other !== opened);
  return replaceNotebook(opened.left);
}

function publish(): void {
  const [open, ...others] = inMemory;
  if (!open) return;
  const { keeper } = open;
  inMemory = [open, ...others.filter((other) => ["saving", "failed"].includes(other.keeper.state.kind))];
  const { state } = keeper;
  useSaveState.setState(
    state.kind === "saving" ? { state } : { state, failure: state.kind === "failed" ? state : undefined },
  );
  if (useShell.getState().page === "notebook" && state.kind !== "untouched") showStoredAddress(keeper.id);

  const unstored = inMemory.filter(
    (each) => each.keeper.state.kind === "failed" || each.keeper.state.kind === "untouched",
  );

  useShell.setState(({ storageChanges }) => ({
    unstored: unstored.map((each) => ({
      id: each.keeper.id,
      title: titleOf(each),
      open: () => reopen(each),
    })),
    storageChanges: storageChanges + 1,
  }));

  if (keeper.state.kind === "saved" && !hasAskedToPersist) {
    hasAskedToPersist = true;
    void navigator.storage?.persist?.().catch(() => false);
  }
}

function announceFork(opened: Opened): void {
  const title = titleOf(opened);
  if (!opened.left) retitle(`${title} (copy)`);
  showToast({
    text: `${quote(title)} was changed in another tab. So that neither is lost, your work here is saved as a copy.`,
    stays: true,
  });
}

/** `record` is where it is stored already. With `origin`, it is someone else's, and is stored only once it is edited. */
export function replaceNotebook(
  shared: Shared,
  source: { record?: NotebookRecord; origin?: string } = {},
): void {
  commitTyping();
  const [previous] = inMemory;
  if (previous) previous.left = toShared(useNotebook.getState());
  const sources = freshSources(fromShared(shared));
  const opened: Opened = {
    keeper: new Keeper(toShared(sources), { onState: publish, onFork: () => announceFork(opened) }, source),
  };
  inMemory = [opened, ...inMemory];
  showToast(null);
  if (!source.origin) showStoredAddress(null);
  showPage("notebook");
  update(sources);
  publish();
}

useNotebook.subscribe((state, before) => {
  const hasChanged =
    state.notebook !== before.notebook || state.files !== before.files || state.runs !== before.runs;
  if (hasChanged && (state.notebook.cells.length > 0 || state.opening === before.opening))
    currentKeeper()?.keep(toShared(state));
});

useShell.subscribe(({ page }, before) => page !== before.page && publish());

function secureAll(): boolean {
  commitTyping();
  return inMemory.map(({ keeper }) => keeper.secure()).every(Boolean);
}

addEventListener("beforeunload", (event) => {
  if (!secureAll()) event.preventDefault();
});
addEventListener("pagehide", secureAll);
