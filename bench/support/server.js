import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const KEY = "bench-admin-key";
const BIN = fileURLToPath(new URL("../../bin/graunt.js", import.meta.url));

/** Runs `work` against a server in a process of its own, on loopback, with a new embedded database. */
export async function withServer(work, environment = {}) {
  const directory = mkdtempSync(join(tmpdir(), "graunt-bench-"));
  const env = {
    PATH: process.env.PATH,
    PORT: "0",
    GRAUNT_DATA_DIR: directory,
    GRAUNT_ADMIN_KEY: KEY,
    GRAUNT_LOG_LEVEL: "warn",
  };
  const child = spawn(process.execPath, [BIN, "serve"], {
    env: { ...env, ...environment },
    stdio: ["ignore", "pipe", "inherit"],
  });
  const ended = once(child, "exit");
  try {
    const [greeting] = await Promise.race([once(child.stdout, "data"), ended]);
    const [, url] = /ready at (\S+)\/graphql/.exec(String(greeting));
    return await work({ ...clientOf(url), url, key: KEY, pid: child.pid, directory });
  } finally {
    child.kill();
    await ended;
    rmSync(directory, { recursive: true });
  }
}

function clientOf(url) {
  async function query(text, variables) {
    const headers = { "content-type": "application/json", authorization: `Bearer ${KEY}` };
    const response = await fetch(`${url}/graphql`, {
      method: "POST",
      headers,
      body: JSON.stringify({ query: text, variables }),
    });
    const { data, errors } = await response.json();
    const [fault] = errors ?? Object.values(data).flatMap((payload) => payload?.userErrors ?? []);
    if (fault) throw new Error(fault.message);
    return data;
  }
  const mutation = "mutation ($input: ImportInput!) { importCreate(input: $input) { userErrors { message } } }";
  return { query, importFiles: (files, options) => query(mutation, { input: { files, ...options } }) };
}
