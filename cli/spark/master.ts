// The address of a cluster, and the settings that go with it.
import { once } from "node:events";
import { connect } from "node:net";
import { InvalidArgumentError, Option } from "commander";
import { Problem } from "../../src/base/problem.ts";
import { quote } from "../../src/base/words.ts";
import { WrongCall } from "../exit.ts";

const MASTER =
  /^(local(\[([1-9]\d*|\*)(,\d+)?\])?|yarn|spark:\/\/([^\s,/]+:\d+,?)+|k8s:\/\/\S+|sc:\/\/[^\s/;]+(\/.*)?)$/;
const CONNECT_PORT = 15_002;
const REACH_MS = 10_000;

export interface SparkFlags {
  spark?: string;
  conf?: [key: string, value: string][];
  scratch?: string;
}

function parseMaster(text: string): string {
  if (MASTER.test(text)) return text;
  throw new InvalidArgumentError("Give local[N], spark://HOST:PORT, yarn, k8s://… or sc://HOST:PORT.");
}

function addSetting(text: string, earlier: SparkFlags["conf"] = []): SparkFlags["conf"] {
  const [, key, value] = /^([^=\s]+)=(.*)$/s.exec(text) ?? [];
  if (!key) throw new InvalidArgumentError("Write it as KEY=VALUE.");
  if (key === "spark.master" || key === "spark.remote")
    throw new InvalidArgumentError("Name the master with --spark.");
  return [...earlier, [key, value]];
}

export function sparkOption(purpose: string): Option {
  return new Option("--spark <url>", `${purpose}: local[N], spark://…, yarn, k8s://… or sc://…`).argParser(
    parseMaster,
  );
}

export const confOption = new Option("--conf <KEY=VALUE>", "a setting for Spark").argParser<
  SparkFlags["conf"]
>(addSetting);
export const scratchOption = new Option(
  "--scratch <path>",
  "a folder that the whole cluster can reach, for local files and fitted models",
);

/** Refuses the flags that mean nothing without a master. */
export function requireMaster(flags: SparkFlags & { cluster?: unknown }): void {
  const stray = (["conf", "scratch", "cluster"] as const).find((flag) => flags[flag] !== undefined);
  if (flags.spark === undefined && stray) throw new WrongCall(`--${stray} goes only with --spark.`);
}

/** Without the params of a Connect address, which may hold a token. */
export function shownMaster(master: string): string {
  return master.replace(/\/?;.*/s, "");
}

export function isOneThread(master: string): boolean {
  return /^local(\[1(,\d+)?\])?$/.test(master);
}

/** Empty for the masters that are found through their own settings. */
function addressesOf(master: string): { host: string; port: number }[] {
  const [, list] = /^(?:spark|sc):\/\/([^/;]+)/.exec(master) ?? [];
  return (list?.split(",") ?? []).filter(Boolean).map((address) => {
    const [, host = address, port = CONNECT_PORT] = /^(.+):(\d+)$/.exec(address) ?? [];
    return { host: host.replace(/^\[|\]$/g, ""), port: Number(port) };
  });
}

export function isOnThisMachine(master: string): boolean {
  return (
    master.startsWith("local") ||
    addressesOf(master).some(({ host }) => /^(localhost|127\.[\d.]+|::1)$/.test(host))
  );
}

/** Spark itself would try for a minute or more. */
export async function requireReachable(master: string, signal: AbortSignal): Promise<void> {
  const attempts = addressesOf(master).map(async ({ host, port }) => {
    const socket = connect({ host, port, timeout: REACH_MS });
    socket.on("timeout", () => socket.destroy(new Error("there is no answer")));
    await once(socket, "connect", { signal }).finally(() => socket.destroy());
  });
  try {
    if (attempts.length > 0) await Promise.any(attempts);
  } catch (error) {
    const [{ code, message }] = (error as AggregateError).errors as NodeJS.ErrnoException[];
    const causes: Record<string, string> = {
      ECONNREFUSED: "nothing listens there",
      ENOTFOUND: "there is no such host",
    };
    throw new Problem(
      `Spark cannot be reached at ${quote(shownMaster(master))}: ${causes[code ?? ""] ?? message}.`,
      "Check the address, and that it has been started.",
      { isAccident: true },
    );
  }
}
