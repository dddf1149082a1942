import { Braces, Download, Link, Printer, Share } from "lucide-react";
import { useCallback, useState, type ReactNode } from "react";
import { Button, DialogTrigger } from "react-aria-components";
import { sum } from "../../src/base/collections.ts";
import { faultText, Problem, toFault } from "../../src/base/problem.ts";
import { formatBytes, joinWords, plural } from "../../src/base/words.ts";
import { SMALLEST_SHARED_GROUP } from "../../src/cells/evaluate-details.ts";
import { toLinkText } from "../../src/notebook/open-file.ts";
import {
  dataFileNames,
  type PageRequest,
  type Shared,
  type SharedPage,
} from "../../src/notebook/shared-page.ts";
import type { PySparkTarget } from "../../src/pyspark/export.ts";
import { embeddedApp, linkAddress } from "../shell/address.ts";
import { useIsOnSpark } from "../spark/spark-store.ts";
import { download, downloadNotebook } from "../state/downloads.ts";
import { engine, resultOf } from "../state/engine.ts";
import { toShared } from "../state/snapshots.ts";
import { useNotebook } from "../state/store.ts";
import { copyText } from "../ui/CopyButton.tsx";
import { ModalBox } from "../ui/ModalBox.tsx";
import { Notice } from "../ui/Notice.tsx";
import { Segments } from "../ui/Segments.tsx";
import type { Option } from "../ui/Select.tsx";
import { useAnswer } from "../ui/use-answer.ts";
import { PySparkExport } from "./PySparkExport.tsx";
import "./share.css";

/** Larger data is left out until it is asked for, since packing it takes a while. */
const LARGEST_DEFAULT_DATA = 50e6;

const WHAT_REMAINS = [
  "It will hold no rows, in grids or in scatter charts.",
  "These remain: file, column and category names; metrics; the residuals' histogram;",
  `the means and spreads of chart groups with at least ${SMALLEST_SHARED_GROUP} rows;`,
  "and fitted values, such as a tree's thresholds and leaves, and each feature's median.",
].join(" ");

type Choices = Pick<PageRequest, "includesData" | "keepsLargeModels">;

type Packing = { choices: Choices } & (
  { page: SharedPage; trouble?: undefined } | { page?: undefined; trouble: string }
);

async function packedApp(): Promise<string> {
  if (embeddedApp) return embeddedApp;
  const response = await fetch("packed-app.txt").catch(() => null);
  if (response?.ok && !response.headers.get("content-type")?.includes("html")) return response.text();
  throw new Problem("The app's own code could not be loaded.", "Check that its server is still running.");
}

async function packPage(shared: Shared, choices: Choices): Promise<Packing> {
  try {
    const request = { ...shared, ...choices, app: await packedApp() };
    return { choices, page: await resultOf(engine().writeSharedPage(request)) };
  } catch (error) {
    return { choices, trouble: faultText(toFault(error)) };
  }
}

interface ChoiceProps {
  label: string;
  isChosen: boolean;
  isDisabled?: boolean;
  /** What stands at the right. */
  note: string;
  onChange: (isChosen: boolean) => void;
}

function Choice({ label, isChosen, isDisabled, note, onChange }: ChoiceProps): ReactNode {
  return (
    <li>
      <label className="row grow">
        <input
          type="checkbox"
          disabled={isDisabled}
          checked={isChosen}
          onChange={() => onChange(!isChosen)}
        />
        <span className="clip">{label}</span>
      </label>
      {note}
    </li>
  );
}

function OneFile({ shared }: { shared: Shared }): ReactNode {
  const { notebook, runs } = shared.snapshot;
  const data = dataFileNames(notebook).flatMap((name) => shared.contents.get(name) ?? []);
  const hasAllData = data.length === dataFileNames(notebook).length;
  const [choices, setChoices] = useState<Choices>({
    includesData: data.length > 0 && sum(data.map(({ size }) => size)) <= LARGEST_DEFAULT_DATA,
    keepsLargeModels: false,
  });
  const { includesData, keepsLargeModels } = choices;
  const latest = useAnswer(useCallback(() => packPage(shared, choices), [shared, choices]));
  const { page, trouble } = latest?.choices === choices ? latest : { page: undefined, trouble: undefined };
  const leftOut = page?.leftOut.cells.length ? page.leftOut : undefined;
  const [hasChosenModels, setHasChosenModels] = useState(false);
  const fileNames = joinWords(
    data.map(({ name }) => name),
    "and",
    3,
  );
  const isBehind = useNotebook(({ statuses }) => [...statuses.values()].some(({ kind }) => kind !== "done"));
  const isOnSpark = useIsOnSpark();
  const size = (bytes: number | undefined): string => (bytes === undefined ? "…" : formatBytes(bytes));

  return (
    <section className="stack" aria-label="One HTML file">
      <p className="soft">
        One HTML file that opens in a browser with no network, shows the results at once, and runs again.
      </p>
      <ul className="contents">
        <li>
          <span className="grow">The app</span> {size(page?.sizes.app)}
        </li>
        <li>
          <span className="grow">
            {plural(notebook.cells.length, "cell")}, with {plural(runs.length, "result")} and{" "}
            {leftOut ? "any smaller" : "any fitted"} models
          </span>
          {size(page?.sizes.notebook)}
        </li>
        {(leftOut || hasChosenModels) && (
          <Choice
            label={leftOut ? `Include large models (${formatBytes(leftOut.bytes)})` : "Include large models"}
            isChosen={keepsLargeModels}
            note={keepsLargeModels ? "included" : "left out"}
            onChange={(isChosen) => {
              setHasChosenModels(true);
              setChoices({ ...choices, keepsLargeModels: isChosen });
            }}
          />
        )}
        <Choice
          label={data.length > 0 ? `Include the data: ${fileNames}` : "Include the data"}
          isChosen={includesData}
          isDisabled={data.length === 0}
          note={includesData ? size(page?.sizes.data) : "left out"}
          onChange={(isChosen) => setChoices({ ...choices, includesData: isChosen })}
        />
      </ul>
      {leftOut && (
        <p className="soft small">
          The reader sees every score and chart at once, and runs {joinWords(leftOut.cells)} to get what it
          learned.
        </p>
      )}
      <p className="soft small">
        {includesData
          ? `Whoever gets the file gets every row${hasAllData ? "" : " of the files that are here"}, dropped columns included.`
          : WHAT_REMAINS}
      </p>
      {isOnSpark && <Notice>The file holds this tab's own results, and not Spark's.</Notice>}
      {isBehind && (
        <Notice tone="warning">
          Some cells have no current result, and will open that way for the reader.
        </Notice>
      )}
      {trouble && <Notice tone="error">{trouble}</Notice>}
      <button
        className="main centred"
        disabled={!page}
        onClick={() => page && download(page.html, notebook.title, "html")}
      >
        <Download /> Download HTML{page && ` (${formatBytes(page.html.size)})`}
      </button>
    </section>
  );
}

function OtherWays({ shared, close }: { shared: Shared; close: () => void }): ReactNode {
  const [link, setLink] = useState<{ address: string; isCopied: boolean }>();

  async function copyLink(): Promise<void> {
    const address = linkAddress(await toLinkText(shared.snapshot.notebook));
    setLink({ address, isCopied: await copyText(address) });
  }

  function closeAndPrint(): void {
    close();
    requestAnimationFrame(() => print());
  }

  return (
    <section className="stack other-ways" aria-label="Other ways">
      <div className="row wrap">
        <button title="The cells alone, without data or results" onClick={downloadNotebook}>
          <Braces /> Notebook as JSON
        </button>
        {!embeddedApp && (
          <button title="The cells alone, without data or results" onClick={() => void copyLink()}>
            <Link /> Copy a link
          </button>
        )}
        <button onClick={closeAndPrint}>
          <Printer /> Print or PDF
        </button>
      </div>
      {link && (
        <div className="field">
          <div className="control">
            <input
              readOnly
              aria-label="Link"
              value={link.address}
              onFocus={(event) => event.target.select()}
            />
          </div>
          <span className="soft small">
            {link.isCopied ? "Copied." : "Copy it from here."} It carries the cells, but no data and no
            results, and opens for anyone who has Kindling at {location.host}.
          </span>
        </div>
      )}
    </section>
  );
}

type Form = "html" | PySparkTarget;

const FORMS: Option<Form>[] = [
  ["html", "Web page"],
  ["pyspark", "PySpark script"],
  ["ipynb", "Jupyter"],
];

function Contents({ close }: { close: () => void }): ReactNode {
  const [shared] = useState(() => toShared(useNotebook.getState()));
  const [form, setForm] = useState<Form>("html");
  return (
    <>
      <Segments
        label="Share as"
        value={form}
        options={FORMS}
        onChange={(chosen) => setForm(chosen as Form)}
      />
      {form === "html" ? <OneFile shared={shared} /> : <PySparkExport target={form} />}
      <OtherWays shared={shared} close={close} />
    </>
  );
}

export function ShareDialog(): ReactNode {
  return (
    <DialogTrigger>
      <Button aria-label="Share">
        <Share /> <span className="wide-only">Share</span>
      </Button>
      <ModalBox title="Share">{(close) => <Contents close={close} />}</ModalBox>
    </DialogTrigger>
  );
}
