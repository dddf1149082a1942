import { faultText, Problem, toFault } from "../../src/base/problem.ts";
import { showToast } from "./shell-store.ts";

type Opening = typeof import("../state/open.ts");

export function showError(error: unknown): void {
  showToast({ text: faultText(toFault(error)), isError: true });
}

/** Loads the notebook's code, does something with it, and reports any fault. */
export async function withNotebookCode(work: (opening: Opening) => Promise<void> | void): Promise<void> {
  try {
    const opening = await import("../state/open.ts").catch(() => {
      throw new Problem(
        "Part of the app could not be loaded.",
        "Check that its server is still running, and reload the page.",
      );
    });
    await work(opening);
  } catch (error) {
    showError(error);
  }
}

export function takeFiles(files: File[]): void {
  if (files.length > 0) void withNotebookCode(({ openFiles }) => openFiles(files));
}

/** Shows the browser's file picker. */
export function pickFiles(take: (files: File[]) => void, multiple = true): void {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple });
  input.addEventListener("change", () => take([...(input.files ?? [])]));
  input.click();
}
