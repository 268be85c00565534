import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { Problem } from "../../common/problem.js";
import { findBinaries } from "./binaries.js";

/** PostgreSQL refuses to run as root, so root runs it as `nobody`. */
const OWNER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : null;
/** Naming the cluster as the working directory lets `nobody` use it under a closed one, such as root's home. */
const BY_WORKING_DIRECTORY = OWNER !== null && process.platform === "linux";
const FOLDER = "postgres";
const PASSWORD_FILE = "graunt-password";
const LOG_FILE = "server.log";
const SETTINGS = "\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\n";

export function hasCluster(dataDirectory: string): boolean {
  return fs.existsSync(join(dataDirectory, FOLDER));
}

/** A PostgreSQL data directory, and the programs that run it. */
export class Cluster {
  private constructor(
    private readonly directory: string,
    private readonly binaries: string,
  ) {}

  /** Makes the cluster if there is none. It appears whole or not at all, however the process ends. */
  static async open(dataDirectory: string): Promise<Cluster> {
    const cluster = new Cluster(join(dataDirectory, FOLDER), await findBinaries(OWNER !== null));
    if (hasCluster(dataDirectory)) return cluster;

    fs.mkdirSync(dataDirectory, { recursive: true });
    const draft = new Cluster(fs.mkdtempSync(join(dataDirectory, "draft-")), cluster.binaries);
    try {
      await draft.initialise();
      fs.renameSync(draft.directory, cluster.directory);
    } catch (error) {
      fs.rmSync(draft.directory, { recursive: true, force: true });
      if (!hasCluster(dataDirectory)) throw error;
    }
    return cluster;
  }

  /** Where the running server listens; null when none is ready. The file may be that of a server that has crashed. */
  url(): string | null {
    const lines = this.read("postmaster.pid").split("\n");
    if (lines[7]?.trim() !== "ready") return null;
    return `postgresql://postgres:${this.read(PASSWORD_FILE)}@127.0.0.1:${Number(lines[3])}/postgres`;
  }

  /** The port of its last run. */
  lastPort(): number | undefined {
    return Number(/"-p" "(\d+)"/.exec(this.read("postmaster.opts"))?.[1]) || undefined;
  }

  async start(port: number): Promise<void> {
    await this.run("pg_ctl", ["start", "--wait", "--log", LOG_FILE, "-o", `-p ${port}`]);
  }

  async stop(): Promise<void> {
    await this.run("pg_ctl", ["stop", "--wait", "--mode", "fast"]);
  }

  lastLogLines(): string {
    return this.read(LOG_FILE).trim().split("\n").slice(-5).join("\n");
  }

  private async initialise(): Promise<void> {
    // initdb wants the directory empty, so the password waits beside it.
    const passwordFile = `${this.directory}.password`;
    fs.writeFileSync(passwordFile, randomBytes(24).toString("hex"), { mode: 0o600 });
    if (OWNER) for (const path of [passwordFile, this.directory]) fs.chownSync(path, OWNER.uid, OWNER.gid);
    const input = fs.openSync(passwordFile, "r");
    try {
      const options = ["--username=postgres", "--auth=scram-sha-256", "--encoding=UTF8", "--locale=C"];
      await this.run("initdb", [...options, `--pwfile=${BY_WORKING_DIRECTORY ? "/dev/stdin" : passwordFile}`], input);
    } finally {
      fs.closeSync(input);
      fs.renameSync(passwordFile, join(this.directory, PASSWORD_FILE));
    }
    fs.appendFileSync(join(this.directory, "postgresql.conf"), SETTINGS);
  }

  private async run(program: string, args: readonly string[], input?: number): Promise<void> {
    const child = spawn(join(this.binaries, program), args, {
      ...OWNER,
      cwd: this.directory,
      env: { PATH: process.env.PATH, PGDATA: BY_WORKING_DIRECTORY ? "/proc/self/cwd" : this.directory },
      stdio: [input ?? "ignore", "ignore", "pipe"],
      // A Ctrl-C is for us to handle; it must not cut these programs short.
      detached: process.platform !== "win32",
    });
    let errors = "";
    child.stderr?.on("data", (chunk: Buffer) => {
      errors += chunk.toString();
    });
    const [status] = (await once(child, "exit")) as [number | null];
    if (status !== 0) throw new Problem("NO_DATABASE", `${program} failed in ${this.directory}: ${errors.trim()}`);
  }

  private read(name: string): string {
    try {
      return fs.readFileSync(join(this.directory, name), "utf8");
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ENOENT") return "";
      throw error;
    }
  }
}
