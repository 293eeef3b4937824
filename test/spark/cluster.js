import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import readline from "node:readline";
import { ENV, PROJECT, Workspace } from "../support/index.js";

const BIN = path.join(PROJECT, ".venv/bin");
const SPARK_HOME = execFileSync(path.join(BIN, "python"), [path.join(BIN, "find_spark_home.py")]);

export const SPARK_SUBMIT = path.join(BIN, "spark-submit");
export const SPARK_ENV = {
  PATH: `${BIN}${path.delimiter}${ENV.PATH}`,
  SPARK_HOME: String(SPARK_HOME).trim(),
  SPARK_LOCAL_IP: "127.0.0.1",
  SPARK_SCALA_VERSION: "2.13",
};

/** Two executors, each a process of its own. */
export const CLUSTER_FLAGS = [
  "--master=local-cluster[2,1,1024]",
  "--conf=spark.driver.host=127.0.0.1",
  "--conf=spark.ui.enabled=false",
];

/** A running cluster, so that each job does not pay for starting one. */
export class Cluster {
  constructor() {
    const workspace = new Workspace();
    const requests = workspace.path("requests");
    workspace.spawn("mkfifo", [requests]);
    // Opened for reading too, so that this does not wait for the other end.
    this.requests = fs.openSync(requests, "r+");
    const session = path.join(PROJECT, "test/spark/session.py");
    const flags = [...CLUSTER_FLAGS, "--conf=spark.log.level=FATAL"];
    this.process = spawn(SPARK_SUBMIT, [...flags, session, requests], {
      cwd: workspace.folder,
      env: { ...ENV, ...SPARK_ENV },
      stdio: ["ignore", "pipe", "ignore"],
    });
    this.lines = readline.createInterface(this.process.stdout)[Symbol.asyncIterator]();
  }

  /** Runs a workspace's job.py, in shards so small that a test's data makes several. */
  run(workspace, args = [], options = {}) {
    return this.request({
      folder: workspace.folder,
      job: workspace.path("job.py"),
      args,
      shardBytes: 40_000,
      broadcastBytes: 1 << 20,
      executorNode: "node",
      ...options,
    });
  }

  /** The rows that Spark's own reader finds in a folder of parts. */
  async read(workspace, name, format, columns) {
    const request = { folder: workspace.folder, read: workspace.path(name), format, columns };
    return (await this.request(request)).rows;
  }

  async request(request) {
    fs.writeSync(this.requests, `${JSON.stringify(request)}\n`);
    const others = [];
    for (let line; !(line = await this.lines.next()).done; others.push(line.value)) {
      if (line.value.startsWith("reply ")) return JSON.parse(line.value.slice("reply ".length));
    }
    throw new Error(`Spark has stopped:\n${others.join("\n")}`);
  }

  async stop() {
    fs.closeSync(this.requests);
    if (this.process.exitCode === null) await once(this.process, "exit");
  }
}
