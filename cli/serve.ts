import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { fileURLToPath } from "node:url";
import sirv from "sirv";
import { Problem } from "../src/base/problem.ts";
import { BRIDGE_PATH } from "../src/cluster/bridge-protocol.ts";
import type { Bridge } from "./bridge/bridge.ts";
import { openBridge } from "./bridge/open.ts";
import { requireMaster, type SparkFlags } from "./spark/master.ts";

export const DEFAULT_PORT = 4680;
const LOOPBACK = "127.0.0.1";

async function listens(server: Server, port: number): Promise<boolean> {
  try {
    await once(server.listen(port, LOOPBACK), "listening");
    return true;
  } catch {
    return false;
  }
}

export interface ServeFlags extends SparkFlags {
  port?: number;
}

export async function serve({ port, ...flags }: ServeFlags): Promise<void> {
  requireMaster(flags);
  const folder = fileURLToPath(new URL(/* @vite-ignore */ "../app", import.meta.url));
  if (!existsSync(folder))
    throw new Problem("The app is not built.", "Run `npm run build` in Kindling's folder.");

  // `dev` looks at the folder on each request, so a new build is served without a restart.
  const serveFile = sirv(folder, { dev: true, etag: true });
  let bridge: Bridge | undefined;
  const server = createServer((request, response) => {
    if (bridge && request.url?.startsWith(BRIDGE_PATH)) void bridge.handle(request, response);
    else serveFile(request, response);
  });
  const isUp =
    (await listens(server, port ?? DEFAULT_PORT)) || (port === undefined && (await listens(server, 0)));
  if (!isUp) throw new Problem(`Port ${port} is in use, or not open to you.`, "Choose another with --port.");
  const taken = (server.address() as AddressInfo).port;
  const { spark } = flags;
  if (spark !== undefined)
    bridge = openBridge({ ...flags, spark }, () => server.close().closeAllConnections());
  // A browser sends the fragment to no server.
  console.log(`Kindling is at http://${LOOPBACK}:${taken}/${bridge ? `#bridge=${bridge.token}` : ""}`);
  if (port === undefined && taken !== DEFAULT_PORT) {
    console.error(
      `Port ${DEFAULT_PORT} is in use. The browser keeps notebooks by address, so those saved there are not listed here.`,
    );
  }
  console.error("Press Ctrl+C to stop.");
}
