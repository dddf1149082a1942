import { Download } from "lucide-react";
import { useMemo, useState, type ReactNode } from "react";
import { faultText } from "../../src/base/problem.ts";
import { formatBytes, joinWords } from "../../src/base/words.ts";
import type { PySparkTarget } from "../../src/pyspark/export.ts";
import type { CodeDownload } from "../../workers/pyspark.ts";
import { useJobs, type Job } from "../grid/use-jobs.ts";
import { download, safeName } from "../state/downloads.ts";
import { engine } from "../state/engine.ts";
import { useNotebook } from "../state/store.ts";
import { Notice } from "../ui/Notice.tsx";

const PURPOSES: Record<PySparkTarget, string> = {
  pyspark: "A script for spark-submit. It needs only PySpark, and takes its data paths as arguments.",
  ipynb:
    "A Jupyter notebook with the same cells. It needs only PySpark, and names its data paths at the top.",
};

function Written({ code: { contents, expected, notes } }: { code: CodeDownload }): ReactNode {
  return (
    <>
      <ul className="contents" aria-label="What the download holds">
        {contents.map((name) => (
          <li key={name} className="whole">
            {name}
          </li>
        ))}
      </ul>
      {expected.length > 0 && (
        <p className="soft small whole">
          It looks for {joinWords(expected)} in its own folder, unless you give it other paths.
        </p>
      )}
      {[...new Set(notes)].map((note) => (
        <Notice key={note} tone="warning">
          {note}
        </Notice>
      ))}
    </>
  );
}

export function PySparkExport({ target }: { target: PySparkTarget }): ReactNode {
  const [{ notebook, files }] = useState(useNotebook.getState);
  const stem = safeName(notebook.title);
  const jobs = useMemo(
    (): Job<CodeDownload>[] => [(ticket) => engine().codeDownload(ticket, { notebook, files, target, stem })],
    [notebook, files, target, stem],
  );
  const outcome = useJobs(jobs).at(0);
  const code = outcome?.status === "done" ? outcome.result : undefined;
  return (
    <section className="stack" aria-label="PySpark">
      <p className="soft">{PURPOSES[target]}</p>
      {!outcome && <p className="soft">Writing the code…</p>}
      {code && <Written code={code} />}
      {outcome?.status === "failed" && <Notice tone="error">{faultText(outcome.fault)}</Notice>}
      <button
        className="main centred"
        disabled={!code}
        onClick={() => code && download(code.blob, stem, code.ending)}
      >
        <Download /> Download{code && ` .${code.ending} (${formatBytes(code.blob.size)})`}
      </button>
    </section>
  );
}
