import { create } from "zustand";
import { isFormulaNote } from "../../src/formats/csv/write-csv.ts";
import { serializeNotebook } from "../../src/notebook/document.ts";
import type { Port } from "../../src/notebook/analysis.ts";
import { showError } from "../shell/opening.ts";
import { showToast } from "../shell/shell-store.ts";
import { engine, resultOf } from "./engine.ts";
import { useNotebook } from "./store.ts";

/** Long enough for the browser to have begun the download. */
const KEPT_MS = 60_000;

export function safeName(name: string): string {
  const dashed = name.replace(/[^\p{L}\p{N}._]+/gu, "-");
  return dashed.replace(/^[-.]+|-+$/g, "").toLowerCase() || "kindling";
}

export function download(blob: Blob, name: string, ending: string): void {
  const href = URL.createObjectURL(blob);
  Object.assign(document.createElement("a"), { href, download: `${safeName(name)}.${ending}` }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEPT_MS);
}

export function downloadNotebook(): void {
  const { notebook } = useNotebook.getState();
  download(new Blob([serializeNotebook(notebook)], { type: "application/json" }), notebook.title, "json");
}

/** Whether text that a spreadsheet would take for a formula gets an apostrophe. */
export const useFormulaGuard = create(() => ({ isOn: true }));

export async function downloadTable(
  { signature, part }: Port,
  name: string,
  ending = "csv",
  verbatim = !useFormulaGuard.getState().isOn,
): Promise<void> {
  try {
    const { blob, notes } = await resultOf(engine().writeTable({ signature, part }, { ending, verbatim }));
    download(blob, name, ending);
    const again = (): void => void downloadTable({ signature, part }, name, ending, true);
    const action = notes.some(isFormulaNote) ? { label: "Download unchanged", run: again } : undefined;
    if (notes.length > 0) showToast({ text: notes.join(" "), action });
  } catch (error) {
    showError(error);
  }
}

export async function downloadModel(signature: string, cellName: string): Promise<void> {
  const { title } = useNotebook.getState().notebook;
  await engine()
    .modelFile(signature)
    .then((blob) => download(blob, `${title} ${cellName}`, "json"), showError);
}

export async function downloadSparkModel(signature: string, cellName: string): Promise<void> {
  const { title } = useNotebook.getState().notebook;
  try {
    const { blob, notes } = await resultOf(engine().sparkArchive(signature));
    download(blob, `${title} ${cellName}`, "spark.zip");
    showToast({ text: ["Unzip it, and give the folder to PipelineModel.load.", ...notes].join(" ") });
  } catch (error) {
    showError(error);
  }
}
