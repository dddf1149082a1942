// Who may speak to the bridge, and how much.
import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage } from "node:http";
import { parseJson } from "../../src/base/json.ts";
import { Problem } from "../../src/base/problem.ts";
import { formatBytes } from "../../src/base/words.ts";

export const LARGEST_JSON_BYTES = 2 ** 24;

const OPEN_ADVICE = "Open the whole address that `kindling --spark` printed when it last started.";

/** A problem with its own HTTP status. */
export class Refused extends Problem {
  constructor(
    readonly status: number,
    message: string,
    advice: string,
  ) {
    super(message, advice);
  }
}

/** Digests have one length, so the time that this takes tells nothing of the token. */
function isSameSecret(given: string, secret: string): boolean {
  const digest = (text: string): Buffer => createHash("sha256").update(text).digest();
  return timingSafeEqual(digest(given), digest(secret));
}

/** Throws unless the request comes from the app, as this server has served it, and has the token. */
export function requireOwnPage({ headers, socket }: IncomingMessage, token: string): void {
  // A stranger's name that resolves to loopback would be the same origin as its own page.
  const hosts = ["127.0.0.1", "localhost"].map((name) => new URL(`http://${name}:${socket.localPort}`).host);
  if (!hosts.includes(headers.host ?? ""))
    throw new Refused(403, "The bridge answers only at its own address.", OPEN_ADVICE);
  if (headers.origin !== `http://${headers.host}`)
    throw new Refused(403, "The bridge answers only the app that it serves.", OPEN_ADVICE);
  if (!isSameSecret(headers.authorization ?? "", `Bearer ${token}`))
    throw new Refused(
      401,
      "This tab does not have the bridge's token, which is new at each start.",
      OPEN_ADVICE,
    );
}

/** The body in pieces. Throws as soon as it is known to be too large. */
export async function* boundedBody(
  request: IncomingMessage,
  mostBytes: number,
  advice: string,
): AsyncIterable<Buffer> {
  const tooLarge = new Refused(
    413,
    `The bridge has room for ${formatBytes(mostBytes)} of this at most.`,
    advice,
  );
  if (Number(request.headers["content-length"]) > mostBytes) throw tooLarge;
  let size = 0;
  for await (const piece of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    size += piece.length;
    if (size > mostBytes) throw tooLarge;
    yield piece;
  }
}

export async function jsonBody(request: IncomingMessage): Promise<unknown> {
  const pieces: Buffer[] = [];
  const advice = "Take pictures and long texts out of the notebook.";
  for await (const piece of boundedBody(request, LARGEST_JSON_BYTES, advice)) pieces.push(piece);
  return parseJson(Buffer.concat(pieces).toString());
}
