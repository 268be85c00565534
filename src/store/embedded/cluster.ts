import { spawn } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import * as fs from "node:fs";
import { join } from "node:path";
import { Problem } from "../../common/problem.js";
import { installedBinaries, MAJOR_VERSION, packagedBinaries } from "./binaries.js";

/** PostgreSQL refuses to run as root, so root runs it as `nobody`. */
const OWNER = process.getuid?.() === 0 ? { uid: 65534, gid: 65534 } : null;
const FOLDER = "postgres";
const PASSWORD_FILE = "graunt-password";
const LOG_FILE = "server.log";
const SETTINGS = "\nlisten_addresses = '127.0.0.1'\nunix_socket_directories = ''\n";

/** What the programs need of our environment, most of it on Windows. Our PG* variables would mislead them. */
const INHERITED = /^(PATH|PATHEXT|SYSTEMROOT|SYSTEMDRIVE|WINDIR|COMSPEC|TEMP|TMP|TMPDIR)$/i;

/** Without a valid locale, macOS starts a thread to look one up, and PostgreSQL then refuses to start. */
export function environmentFor(directory: string, ours = process.env): NodeJS.ProcessEnv {
  const inherited = Object.fromEntries(Object.entries(ours).filter(([name]) => INHERITED.test(name)));
  return { ...inherited, LC_ALL: "C", PGDATA: directory };
}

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
    if (OWNER && process.platform !== "linux") {
      throw new Problem(
        "NO_DATABASE",
        "PostgreSQL does not run as root. Start Graunt without sudo, or set DATABASE_URL.",
      );
    }
    const binaries = installedBinaries(OWNER !== null) ?? (await packagedBinaries(dataDirectory, OWNER !== null));
    const cluster = new Cluster(join(dataDirectory, FOLDER), binaries);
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
    return `postgresql://postgres:${this.read(PASSWORD_FILE)}@127.0.0.1:${Number(lines[3])}/postgres?sslmode=disable`;
  }

  /** The port of its last run. */
  lastPort(): number | undefined {
    return Number(/"-p" "(\d+)"/.exec(this.read("postmaster.opts"))?.[1]) || undefined;
  }

  /** PostgreSQL opens only the files of its own major version. */
  checkVersion(): void {
    const theirs = this.read("PG_VERSION").trim();
    if (theirs === MAJOR_VERSION) return;
    const advice = theirs
      ? `was made by PostgreSQL ${theirs}, and this Graunt has ${MAJOR_VERSION}. Run \`graunt backup\` with the Graunt that made it, then \`graunt restore\` with this one and a new GRAUNT_DATA_DIR. Or start a PostgreSQL ${theirs} on it, and set DATABASE_URL.`
      : "is no PostgreSQL data folder. Move it away, or set another GRAUNT_DATA_DIR.";
    throw new Problem("NO_DATABASE", `${this.directory} ${advice}`);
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
      await this.run("initdb", [...options, `--pwfile=${OWNER ? "/dev/stdin" : passwordFile}`], input);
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
      // Naming the cluster as the working directory lets `nobody` use it under a closed one, such as root's home.
      env: environmentFor(OWNER ? "/proc/self/cwd" : this.directory),
      stdio: [input ?? "ignore", "ignore", "pipe"],
      // A Ctrl-C is for us to handle; it must not cut these programs short.
      detached: process.platform !== "win32",
      windowsHide: true,
    });
    let errors = "";
    child.stderr?.on("data", (chunk: Buffer) => {
      errors += chunk.toString();
    });
    const [status] = (await once(child, "exit")) as [number | null];
    // On Windows the server inherits this pipe, which would keep us running for as long as it does.
    child.stderr?.destroy();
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
