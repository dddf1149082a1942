// A standalone master with two workers, and a Connect server, all on loopback.
import { execFileSync, spawn, type ChildProcess } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { createServer, type AddressInfo } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { sparkPython } from "./python.ts";

const LOOPBACK = "127.0.0.1";

export interface Cluster {
  url: string;
  /** Each leads a process group, which also holds its executors. */
  processes: ChildProcess[];
  stop(): Promise<void>;
}

export async function freePort(): Promise<number> {
  const server = createServer().listen(0, LOOPBACK);
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

export async function kill(child: ChildProcess): Promise<void> {
  if (child.pid === undefined || child.exitCode !== null || child.signalCode !== null) return;
  process.kill(-child.pid, "SIGKILL");
  await once(child, "exit");
}

class Launcher {
  readonly processes: ChildProcess[] = [];
  readonly folder = mkdtempSync(join(tmpdir(), "kindling-cluster-"));
  private readonly python = sparkPython();
  private readonly home = execFileSync(this.python, ["-c", "import pyspark; print(pyspark.__path__[0])"], {
    encoding: "utf8",
  }).trim();

  /** Resolves once its log has the words. */
  start(script: string, words: string[], readyWords: RegExp): Promise<void> {
    const env = {
      ...process.env,
      SPARK_HOME: this.home,
      SPARK_LOCAL_IP: LOOPBACK,
      SPARK_LOCAL_DIRS: this.folder,
      PYSPARK_PYTHON: this.python,
      SPARK_MASTER_OPTS: "-Dspark.master.rest.enabled=false",
    };
    const child = spawn(join(this.home, "bin", script), words, {
      cwd: this.folder,
      env,
      detached: true,
      stdio: ["ignore", "ignore", "pipe"],
    });
    this.processes.push(child);
    return new Promise((resolve, reject) => {
      let log = "";
      child.stderr.on("data", (chunk: Buffer) => {
        log = (log + String(chunk)).slice(-4000);
        if (readyWords.test(log)) resolve();
      });
      child.on("exit", () => reject(new Error(`${script} ended:\n${log}`)));
    });
  }

  async cluster(url: string, starting: () => Promise<unknown>): Promise<Cluster> {
    const stop = async (): Promise<void> => {
      await Promise.all(this.processes.map(kill));
      rmSync(this.folder, { recursive: true, force: true, maxRetries: 3 });
    };
    await starting().catch(async (error: unknown) => {
      await stop();
      throw error;
    });
    return { url, processes: this.processes, stop };
  }
}

/** The master is the first process. Each worker has one core. */
export async function startStandalone(workerMemory = "2g"): Promise<Cluster> {
  const launcher = new Launcher();
  const port = String(await freePort());
  const url = `spark://${LOOPBACK}:${port}`;
  const where = ["--host", LOOPBACK, "--webui-port", "0"];

  return launcher.cluster(url, async () => {
    const master = ["org.apache.spark.deploy.master.Master", ...where, "--port", port];
    await launcher.start("spark-class", master, /I have been elected leader/);
    const workers = ["one", "two"].map((name) => {
      const size = ["-c", "1", "-m", workerMemory, "-d", join(launcher.folder, name)];
      const worker = ["org.apache.spark.deploy.worker.Worker", url, ...where, ...size];
      return launcher.start("spark-class", worker, /Successfully registered with master/);
    });
    await Promise.all(workers);
  });
}

export async function startConnect(): Promise<Cluster> {
  const launcher = new Launcher();
  const port = await freePort();
  const settings = [
    `spark.connect.grpc.binding.address=${LOOPBACK}`,
    `spark.connect.grpc.binding.port=${port}`,
    "spark.ui.enabled=false",
    "spark.sql.shuffle.partitions=1",
  ];
  const words = [
    ...settings.flatMap((setting) => ["--conf", setting]),
    "--master",
    "local[1]",
    "--class",
    "org.apache.spark.sql.connect.service.SparkConnectServer",
    "spark-internal",
  ];
  return launcher.cluster(`sc://${LOOPBACK}:${port}`, () =>
    launcher.start("spark-submit", words, /Spark Connect server started/),
  );
}
