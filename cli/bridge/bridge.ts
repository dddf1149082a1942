import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { stringifyExactly } from "../../src/base/json.ts";
import { Problem, Stopped, toFault } from "../../src/base/problem.ts";
import { BRIDGE_PATH, FILE_ID, type BridgeEvent } from "../../src/cluster/bridge-protocol.ts";
import type { Cluster } from "./cluster.ts";
import { FileStore } from "./file-store.ts";
import { boundedBody, jsonBody, Refused, requireOwnPage } from "./guards.ts";
import { jobOf, planOf } from "./job.ts";

const HEADERS = { "cache-control": "no-store", "x-content-type-options": "nosniff" };
const APP_ADVICE = "Use the app that this command serves, and reload it if Kindling was updated.";

type Route = (request: IncomingMessage, response: ServerResponse, query: URLSearchParams) => Promise<void>;

function answer(response: ServerResponse, value: unknown, status = 200): void {
  response.writeHead(status, { ...HEADERS, "content-type": "application/json" }).end(JSON.stringify(value));
}

/** What the app's page may ask of Spark. Every request is a POST, since a browser then always names its origin. */
export class Bridge {
  readonly token = randomBytes(32).toString("base64url");
  readonly files = new FileStore();

  private readonly routes = new Map<string, Route>([
    ["master", async (_, response) => answer(response, { master: this.master })],
    ["start", (_, response) => this.start(response)],
    ["plan", async (request, response) => answer(response, planOf(await jsonBody(request), this.files))],
    ["file", (request, response, query) => this.takeFile(request, response, query.get("id") ?? "")],
    ["run", (request, response) => this.run(request, response)],
  ]);

  /** `master` is only shown. */
  constructor(
    private readonly master: string,
    private readonly cluster: Cluster,
  ) {}

  /** For a request under `BRIDGE_PATH`. */
  async handle(request: IncomingMessage, response: ServerResponse): Promise<void> {
    try {
      requireOwnPage(request, this.token);
      const [name, query] = (request.url ?? "").slice(BRIDGE_PATH.length).split("?");
      const route = this.routes.get(name);
      if (!route) throw new Refused(404, "The bridge knows no such request.", APP_ADVICE);
      if (request.method !== "POST") throw new Refused(405, "The bridge takes only POST.", APP_ADVICE);
      await route(request, response, new URLSearchParams(query));
    } catch (error) {
      const usual = error instanceof Problem ? 400 : 500;
      // The rest of a refused body is not worth reading.
      response.setHeader("connection", "close");
      answer(response, toFault(error), error instanceof Refused ? error.status : usual);
    }
  }

  async close(): Promise<void> {
    await this.cluster.close().finally(() => this.files.remove());
  }

  private async start(response: ServerResponse): Promise<void> {
    try {
      answer(response, { version: await this.cluster.start() });
    } catch (error) {
      if (error instanceof Stopped) response.destroy();
      else answer(response, toFault(error), 503);
    }
  }

  private async takeFile(request: IncomingMessage, response: ServerResponse, id: string): Promise<void> {
    if (!FILE_ID.test(id)) throw new Problem("A file goes by the SHA-256 of its content.", APP_ADVICE);
    const advice = "Use a smaller sample with a path on the cluster, or start the bridge again to empty it.";
    await this.files.take(id, boundedBody(request, this.files.room, advice));
    answer(response, {});
  }

  /** Answers with a line for each event. The job ends with its connection, as at Stop or when the tab closes. */
  private async run(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const hangingUp = new AbortController();
    response.on("close", () => hangingUp.abort());
    const job = jobOf(await jsonBody(request), this.files);
    const emit = (event: BridgeEvent): void => void response.write(`${stringifyExactly(event)}\n`);
    response.writeHead(200, { ...HEADERS, "content-type": "application/x-ndjson" }).flushHeaders();
    try {
      await this.cluster.run(job, { signal: hangingUp.signal, emit });
    } catch (error) {
      if (!(error instanceof Stopped)) emit({ kind: "trouble", fault: toFault(error) });
    }
    response.end();
  }
}
