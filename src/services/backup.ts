import { createReadStream, createWriteStream } from "node:fs";
import { access, rename, rm } from "node:fs/promises";
import { pipeline as connectStreams } from "node:stream";
import { pipeline } from "node:stream/promises";
import { createGunzip, createGzip } from "node:zlib";
import { Problem } from "../demography/problem.js";
import { damaged, dump, load } from "../store/backup.js";
import { migrate } from "../store/migrate.js";
import { type DatabaseSettings, reachDatabase } from "./database-server.js";

/** The file appears whole or not at all. It holds the keys' hashes, so only its owner may read it. */
export async function backUp(settings: DatabaseSettings, file: string): Promise<void> {
  const draft = `${file}.${process.pid}.part`;
  const server = await reachDatabase(settings, migrate);
  try {
    await pipeline(dump(server.url), createGzip(), createWriteStream(draft, { mode: 0o600, flush: true }));
    await rename(draft, file);
  } catch (error) {
    await rm(draft, { force: true });
    throw (error as NodeJS.ErrnoException).path ? fileProblem(error, file) : error;
  } finally {
    await server.release();
  }
}

export async function restore(settings: DatabaseSettings, file: string): Promise<void> {
  await access(file).catch((error: unknown) => Promise.reject(fileProblem(error, file)));
  const server = await reachDatabase(settings, (url) => load(url, linesOf(file)));
  await server.release();
}

async function* linesOf(file: string): AsyncGenerator<string, void> {
  const text = connectStreams(createReadStream(file), createGunzip(), () => {}).setEncoding("utf8");
  let rest = "";
  try {
    for await (const chunk of text as AsyncIterable<string>) {
      const lines = (rest + chunk).split("\n");
      rest = lines.pop() ?? "";
      yield* lines;
    }
  } catch {
    throw damaged();
  }
}

function fileProblem(error: unknown, file: string): Problem {
  const { code, message } = error as NodeJS.ErrnoException;
  return new Problem("UNREADABLE_FILE", code === "ENOENT" ? "There is no such file or folder." : message, { file });
}
