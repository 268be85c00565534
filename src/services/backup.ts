import { createReadStream, createWriteStream } from "node:fs";
import { rename, rm, stat } from "node:fs/promises";
import { pipeline as connectStreams } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { Problem } from "../common/problem.js";
import { damaged, dump, holdsTables, load, verify } from "../store/backup.js";
import { hasCluster } from "../store/embedded/cluster.js";
import { type DatabaseServer, type DatabaseSettings, reachDatabase } from "./data/database-server.js";

const FILE_FAULTS: Readonly<Record<string, string>> = {
  ENOENT: "There is no such file or folder.",
  EISDIR: "This is a folder. Name a file in it.",
  EACCES: "Permission is denied.",
};

/** The file appears whole or not at all. It holds the keys' hashes, so only its owner may read it. */
export async function backUp(settings: DatabaseSettings, file: string, signal?: AbortSignal): Promise<void> {
  const draft = `${file}.${process.pid}.part`;
  const server = await reachStore(settings);
  try {
    await pipeline(dump(server.url), createGzip(), createWriteStream(draft, { mode: 0o600, flush: true }), { signal });
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true });
    throw (error as NodeJS.ErrnoException).path ? fileProblem(error, file) : error;
  } finally {
    await server.release();
  }
}

export async function restore(settings: DatabaseSettings, file: string, signal?: AbortSignal): Promise<void> {
  const found = await stat(file).catch((error: unknown) => Promise.reject(fileProblem(error, file)));
  // Before any database is made or started. A pipe can be read only once, so it is checked as it loads.
  if (found.isFile() || found.isDirectory()) await verify(linesOf(file, signal));
  const server = await reachDatabase(settings, (url) => load(url, linesOf(file, signal)));
  await server.release();
}

/**
 * Connects without migrating: a backup before an upgrade must not migrate, and one of a mistyped place must not
 * succeed.
 */
async function reachStore(settings: DatabaseSettings): Promise<DatabaseServer<void>> {
  const { databaseUrl, dataDirectory } = settings;
  const [place, setting] = databaseUrl ? ["This database", "DATABASE_URL"] : [dataDirectory, "GRAUNT_DATA_DIR"];
  const nothing = new Problem("NO_DATA", `${place} holds nothing of Graunt's to back up. Check ${setting}.`);
  if (!databaseUrl && !hasCluster(dataDirectory)) throw nothing;
  return reachDatabase(settings, async (url) => {
    if (!(await holdsTables(url))) throw nothing;
  });
}

async function* linesOf(file: string, signal?: AbortSignal): AsyncGenerator<string, void> {
  const text = connectStreams(createReadStream(file, { signal }), createGunzip(), () => {}).setEncoding("utf8");
  let rest = "";
  try {
    for await (const chunk of text as AsyncIterable<string>) {
      const lines = (rest + chunk).split("\n");
      rest = lines.pop() ?? "";
      yield* lines;
    }
  } catch (error) {
    throw (error as NodeJS.ErrnoException).syscall ? fileProblem(error, file) : damaged();
  }
}

function fileProblem(error: unknown, file: string): Problem {
  const { code = "", message } = error as NodeJS.ErrnoException;
  return new Problem("UNREADABLE_FILE", FILE_FAULTS[code] ?? message, { file });
}
