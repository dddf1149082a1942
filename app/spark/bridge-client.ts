// The page's only requests to the bridge, which is at the app's own address.
import { revive } from "../../src/base/json.ts";
import { Problem, Stopped, type Fault } from "../../src/base/problem.ts";
import { formatBytes, quote } from "../../src/base/words.ts";
import {
  BRIDGE_PATH,
  type BridgeEvent,
  type BridgeRunRequest,
  type Plan,
  type PlanRequest,
} from "../../src/cluster/bridge-protocol.ts";
import { LARGEST_FILE_BYTES } from "../../src/formats/limits.ts";
import { useBridgeToken } from "../shell/bridge-token.ts";

const NO_ANSWER = new Problem(
  "The bridge to Spark does not answer.",
  "If it has ended, start `kindling --spark` again, and open the new address in this tab.",
);

function cutOff(signal?: AbortSignal): never {
  throw signal?.aborted ? new Stopped() : NO_ANSWER;
}

async function post(name: string, body?: BodyInit, signal?: AbortSignal): Promise<Response> {
  const headers = { authorization: `Bearer ${useBridgeToken.getState().token}` };
  const response = await fetch(BRIDGE_PATH + name, { method: "POST", headers, body, signal }).catch(() =>
    cutOff(signal),
  );
  if (response.ok) return response;
  throw Problem.from((await response.json().catch(() => cutOff(signal))) as Fault);
}

async function ask<T>(name: string, body?: BodyInit, signal?: AbortSignal): Promise<T> {
  return (await post(name, body, signal)).json().catch(() => cutOff(signal));
}

export async function askMaster(): Promise<string> {
  return (await ask<{ master: string }>("master")).master;
}

/** Gives Spark's version, once it runs. */
export async function startSpark(signal?: AbortSignal): Promise<string> {
  return (await ask<{ version: string }>("start", undefined, signal)).version;
}

export function askPlan(request: PlanRequest, signal?: AbortSignal): Promise<Plan> {
  return ask("plan", JSON.stringify(request), signal);
}

export function requireSendable({ name, size }: File): void {
  if (size <= LARGEST_FILE_BYTES) return;
  throw new Problem(
    `${quote(name)} holds ${formatBytes(size)}, and the bridge takes files of up to 2 GB.`,
    "Use a smaller sample of it, and give its cell a path on the cluster.",
  );
}

export async function sendFile(id: string, file: File, signal: AbortSignal): Promise<void> {
  await ask(`file?id=${encodeURIComponent(id)}`, file, signal);
}

/** The events of a run, as they happen. */
export async function* runEvents(request: BridgeRunRequest, signal: AbortSignal): AsyncIterable<BridgeEvent> {
  const { body } = await post("run", JSON.stringify(request), signal);
  const reader = (body as ReadableStream<BufferSource>).pipeThrough(new TextDecoderStream()).getReader();
  const read = (): ReturnType<typeof reader.read> => reader.read().catch(() => cutOff(signal));
  let unfinished = "";
  for (let piece = await read(); !piece.done; piece = await read()) {
    const lines = piece.value.split("\n");
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() ?? "";
    for (const line of lines) yield revive(JSON.parse(line)) as BridgeEvent;
  }
}
