import type { ReactNode } from "react";
import { faultText } from "../../src/base/problem.ts";
import { downloadNotebook } from "../state/downloads.ts";
import { currentKeeper, useSaveState } from "../state/keeping.ts";
import { Notice } from "../ui/Notice.tsx";

const WORDS = {
  untouched: "A copy: saved here once you edit it",
  saving: "Saving…",
  saved: "Saved in this browser",
};
const FAILURES = {
  notebook: "Not saved",
  data: "Saved without its data",
  results: "Saved without its results",
};

export function SaveMark(): ReactNode {
  const { state } = useSaveState();
  return (
    <span className={`small clip wide-only save-mark ${state.kind === "failed" ? "bad" : "soft"}`}>
      {state.kind === "failed" ? FAILURES[state.what] : WORDS[state.kind]}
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
