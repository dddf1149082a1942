import { createHash } from "node:crypto";
import { once } from "node:events";
import { existsSync, readdirSync } from "node:fs";
import { createServer, request } from "node:http";
import { resolve } from "node:path";
import { afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { Problem, Stopped } from "../../src/base/problem.ts";
import { Workspace } from "../../src/notebook/workspace.ts";
import { newPool } from "../running.ts";
import { Bridge } from "./bridge.ts";
import { Cluster } from "./cluster.ts";
import { LARGEST_JSON_BYTES } from "./guards.ts";

const CSV = "x,y\n1,2\n3,4\n";
const idOf = (content) => createHash("sha256").update(content).digest("base64");

/** Has 700 rows in every table, and notes what it is sent. */
class FakeDriver {
  master = "fake";
  version = "0.0";
  logAdvice = "";
  hasEnded = false;
  isClosed = false;
  hangs = false;
  isDead = false;
  cancelled = 0;
  sent = [];

  async send({ code, answer = "", signal }) {
    this.sent.push(`${code}\n${answer}`);
    this.hasEnded ||= this.isDead;
    if (this.isDead) throw new Problem("It has died.", "");
    if (this.hangs) {
      await once(signal, "abort");
      this.cancelled++;
      throw new Stopped();
    }
    return answer.includes("some_rows") ? [[1, 2]] : 700;
  }
  lend = async () => "file:/lent";
  scratchPath = () => "file:/scratch";
  resolve = (path) => path;
  takeNotes = () => [];
  close = async () => void (this.isClosed = true);
}

let bridge, server, port, drivers, startFault;

beforeEach(async () => {
  drivers = [];
  startFault = undefined;
  async function start() {
    if (startFault) throw startFault;
    drivers.push(new FakeDriver());
    return drivers.at(-1);
  }
  bridge = new Bridge("fake", new Cluster(start, new Workspace(newPool())));
  server = createServer((incoming, response) => bridge.handle(incoming, response));
  await once(server.listen(0, "127.0.0.1"), "listening");
  port = server.address().port;
});

afterEach(async () => {
  await bridge.close();
  server.close().closeAllConnections();
});

/** A header that is given as undefined is left out. */
function begin(name, { method = "POST", ...changed } = {}) {
  const usual = { origin: `http://127.0.0.1:${port}`, authorization: `Bearer ${bridge.token}` };
  const headers = Object.entries({ ...usual, ...changed }).filter(([, value]) => value !== undefined);
  const place = { host: "127.0.0.1", port, path: `/bridge/${name}`, agent: false };
  return request({ ...place, method, headers: Object.fromEntries(headers) }).on("error", () => {});
}

async function answerTo(outgoing) {
  const [response] = await once(outgoing, "response");
  const text = Buffer.concat(await response.toArray()).toString();
  const lines = text.trim().split("\n");
  return {
    status: response.statusCode,
    headers: response.headers,
    text,
    lines: lines.map((line) => JSON.parse(line)),
  };
}

function call(name, body = "", options = {}) {
  return answerTo(begin(name, options).end(typeof body === "string" ? body : JSON.stringify(body)));
}

const sendFile = (content, id = idOf(content)) => call(`file?id=${encodeURIComponent(id)}`, content);

function job({ data, where = "x > 1", cells = ["kept"], ...more } = {}) {
  const all = [
    { name: "rows", type: "data", file: "rows.csv", ...data },
    { name: "kept", type: "table", input: "rows", steps: [{ op: "filter", where }] },
    { name: "halfMade", type: "fit" },
  ];
  return {
    notebook: { kindling: 1, cells: all },
    files: [{ name: "rows.csv", id: idOf(CSV) }],
    cells,
    ...more,
  };
}

async function startedBy(body) {
  const { lines } = await call("run", body);
  expect(lines.at(-1).outcome.status).toBe("done");
  return lines.filter(({ kind }) => kind === "started").length;
}

describe("the guards", () => {
  test("let the app's own page in, by either name of loopback", async () => {
    expect((await call("master")).lines).toEqual([{ master: "fake" }]);
    const named = { host: `localhost:${port}`, origin: `http://localhost:${port}` };
    expect((await call("master", "", named)).status).toBe(200);
  });

  test.each([
    ["no token", 401, () => ({ authorization: undefined })],
    ["a wrong token", 401, () => ({ authorization: `Bearer ${"a".repeat(bridge.token.length)}` })],
    ["the token's start", 401, () => ({ authorization: `Bearer ${bridge.token.slice(0, -1)}` })],
    ["no origin", 403, () => ({ origin: undefined })],
    ["the origin of a file", 403, () => ({ origin: "null" })],
    ["another origin", 403, () => ({ origin: "https://stranger.example" })],
    ["another port's origin", 403, () => ({ origin: `http://127.0.0.1:${port + 1}` })],
    [
      "a rebound name",
      403,
      () => ({ host: `stranger.example:${port}`, origin: `http://stranger.example:${port}` }),
    ],
    ["PUT", 405, () => ({ method: "PUT" })],
    ["GET", 405, () => ({ method: "GET" })],
    ["a preflight", 403, () => ({ method: "OPTIONS", origin: "https://stranger.example" })],
  ])("refuse %s on every route", async (_, status, options) => {
    for (const route of ["master", "start", "plan", "file", "run"]) {
      const answer = await call(route, "", options());
      expect(answer.status).toBe(status);
      expect(answer.headers["access-control-allow-origin"]).toBeUndefined();
      expect(answer.text).not.toContain(bridge.token);
    }
    expect(drivers).toEqual([]);
  });

  test("know no other route", async () => {
    for (const route of ["exec", "constructor", "file/../run"]) expect((await call(route)).status).toBe(404);
  });

  test("refuse a body that is said to be too large, or that turns out so", async () => {
    for (const route of ["run", `file?id=${encodeURIComponent(idOf(CSV))}`]) {
      const outgoing = begin(route, { "content-length": String(2 ** 32) });
      outgoing.flushHeaders();
      expect((await answerTo(outgoing)).status).toBe(413);
    }
    const endless = begin("run");
    endless.write(Buffer.alloc(LARGEST_JSON_BYTES + 1, " "));
    expect((await answerTo(endless)).status).toBe(413);
    expect(readdirSync(bridge.files.folder)).toEqual([]);
  });

  test.each([
    ["text that is no JSON", "print(1)", "not valid JSON"],
    ["code", job({ code: "print(1)" }), 'no field "code"'],
    ["a master", job({ master: "local[2]" }), 'no field "master"'],
    ["code in a cell", job({ data: { code: "print(1)" } }), 'no field "code"'],
    ["a cell of no known type", job({ data: { type: "python" } }), 'no cell type "python"'],
    ["what is no notebook", job({ notebook: { kindling: 1, cells: 3 } }), "cells is 3"],
    ["a cell that is not there", job({ cells: ["kep"] }), 'no cell "kep"'],
    ["a half-made cell", job({ cells: ["halfMade"] }), "pipeline is absent"],
    ["a path for a sample", job({ data: { file: "package.json" } }), 'needs the file "package.json"'],
    ["a path for a hash", job({ files: [{ name: "rows.csv", id: "../package.json" }] }), "files[0].id"],
    [
      "a path beside a hash",
      job({ files: [{ name: "rows.csv", id: idOf(CSV), path: "a" }] }),
      'no field "path"',
    ],
  ])("refuse %s before Spark starts", async (_, body, words) => {
    await sendFile(CSV);
    const { status, lines } = await call("run", body);
    expect([status, `${lines[0].message} ${lines[0].advice}`]).toEqual([400, expect.stringContaining(words)]);
    expect(drivers).toEqual([]);
  });

  test("keep a file only under its true hash, and only until the end", async () => {
    expect((await sendFile("other", idOf(CSV))).status).toBe(400);
    expect((await sendFile(CSV, "../rows.csv")).status).toBe(400);
    expect(readdirSync(bridge.files.folder)).toEqual([]);
    expect((await sendFile(CSV)).status).toBe(200);
    expect(readdirSync(bridge.files.folder)).toEqual([createHash("sha256").update(CSV).digest("hex")]);
    await bridge.close();
    expect(existsSync(bridge.files.folder)).toBe(false);
  });
});

describe("a run", () => {
  test("is planned with whole paths, and the files that are lacking", async () => {
    const { notebook, files } = job({ data: { cluster: "all.csv" } });
    const paths = [{ cell: "rows", path: resolve("all.csv") }];
    expect((await call("plan", { notebook, files })).lines).toEqual([{ paths, lacking: [idOf(CSV)] }]);
    await sendFile(CSV);
    expect((await call("plan", { notebook, files })).lines).toEqual([{ paths, lacking: [] }]);
    await call("run", job({ data: { cluster: "all.csv" } }));
    expect(drivers[0].sent.join("")).toContain(resolve("all.csv"));
  });

  test("gives the first rows with the true count, and repeats only what an edit touches", async () => {
    await sendFile(CSV);
    const { result, previews } = (await call("run", job())).lines.at(-1).outcome.result;
    expect(result.tables.main).toMatchObject({ rowCount: 700, heldRows: 1 });
    expect(previews.main.rows).toEqual([[1, 2]]);
    expect(await startedBy(job())).toBe(0);
    expect(drivers[0].sent.join("")).not.toContain("forget");
    expect(await startedBy(job({ where: "x > 2" }))).toBe(1);
    expect(drivers[0].sent.join("")).toContain("forget");
    expect(await startedBy(job({ where: "x > 2", again: true }))).toBe(1);
    expect(await startedBy(job({ where: "x > 2", data: { cluster: "all.csv" } }))).toBe(2);
    expect(drivers.length).toBe(1);
  });

  test("that reads a path again makes all after it anew", async () => {
    await sendFile(CSV);
    const data = { cluster: "all.csv" };
    expect(await startedBy(job({ data }))).toBe(2);
    expect(await startedBy(job({ data, cells: ["rows"], again: true }))).toBe(1);
    expect(await startedBy(job({ data }))).toBe(1);
  });

  test("leaves another tab's results be", async () => {
    await sendFile(CSV);
    await startedBy(job({ tab: "one" }));
    await startedBy(job({ tab: "two", where: "x > 2" }));
    expect(await startedBy(job({ tab: "one" }))).toBe(0);
  });

  test("keeps two columns apart when a later notebook has the name that one was given", async () => {
    await sendFile(CSV);
    await startedBy(job({ data: { options: { names: ["x", "a.b"] } } }));
    await startedBy(job({ data: { options: { names: ["a_b", "a.b"] } }, cells: ["rows"] }));
    const names = [...drivers[0].sent.at(-1).matchAll(/"(a_b\w*)"/g)].map(([, name]) => name);
    expect(new Set(names).size).toBe(2);
  });

  test("says why Spark did not start, tries again, and replaces a session that has ended", async () => {
    await sendFile(CSV);
    startFault = new Problem("There is no Java.", "Install one.");
    expect(await call("start")).toMatchObject({ status: 503, lines: [startFault.fault] });
    expect((await call("run", job())).lines).toEqual([{ kind: "trouble", fault: startFault.fault }]);
    startFault = undefined;
    expect(await startedBy(job())).toBe(2);
    drivers[0].hasEnded = true;
    expect(await startedBy(job())).toBe(2);
    drivers[1].isDead = true;
    expect(await startedBy(job({ where: "x > 2" }))).toBe(2);
    expect(drivers.map(({ isClosed }) => isClosed)).toEqual([true, true, false]);
  });

  test.each([
    ["its connection closes", (outgoing) => outgoing.destroy()],
    ["the bridge closes", () => bridge.close()],
  ])("is cancelled when %s", async (_, end) => {
    await sendFile(CSV);
    await call("start");
    drivers[0].hangs = true;
    const outgoing = begin("run").end(JSON.stringify(job()));
    await vi.waitFor(() => expect(drivers[0].sent.length).toBe(1), 10_000);
    await end(outgoing);
    await vi.waitFor(() => expect(drivers[0].cancelled).toBe(1), 10_000);
  });
});
