import type { ReactNode } from "react";
import { faultText } from "../../src/base/problem.ts";
import { downloadNotebook } from "../state/downloads.ts";
import { currentKeeper, useSaveState } from "../state/keeping.ts";
import type { SaveState } from "../storage/keeper.ts";
import { Notice } from "../ui/Notice.tsx";
import { useIsTyping } from "../ui/TextInput.tsx";

const FAILURES = {
  notebook: "Not saved",
  data: "Saved without its data",
  results: "Saved without its results",
};

function wordsFor(state: SaveState): string {
  if (state.kind === "failed") return FAILURES[state.what];
  if (state.kind === "untouched")
    return state.isCopy ? "A copy: saved here once you edit it" : "Nothing to save yet";
  return state.kind === "saving" ? "Saving…" : "Saved in this browser";
}

export function SaveMark(): ReactNode {
  const { state } = useSaveState();
  const isTyping = useIsTyping();
  return (
    <span className={`small clip save-mark ${state.kind === "failed" ? "bad" : "soft"}`}>
      {isTyping && state.kind === "saved" ? "Editing: Enter saves" : wordsFor(state)}
    </span>
  );
}

export function SaveTrouble(): ReactNode {
  const failure = useSaveState(({ failure: last }) => last);
  if (!failure) return null;
  const buttons = (
    <>
      <button onClick={downloadNotebook}>Download the notebook</button>
      <button onClick={() => currentKeeper()?.start()}>Try again</button>
    </>
  );
  return (
    <Notice tone="warning" buttons={buttons}>
      {FAILURES[failure.what]}. {faultText(failure.fault)} You can go on working.
    </Notice>
  );
}
