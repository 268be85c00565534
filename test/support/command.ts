import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { onTestFinished } from "vitest";
import { ADMIN_KEY, clientOf } from "./client.js";

const BIN = fileURLToPath(new URL("../../bin/graunt.js", import.meta.url));

/** Removed when the test ends. Only its owner may enter it, like root's home. */
export function scratchDirectory() {
  const directory = mkdtempSync(join(tmpdir(), "graunt-test-"));
  onTestFinished(() => rmSync(directory, { recursive: true }));
  return directory;
}

function launch(args, environment) {
  const env = { PATH: process.env.PATH, PORT: "0", GRAUNT_WORKERS: "1", GRAUNT_ADMIN_KEY: ADMIN_KEY, ...environment };
  const child = spawn(process.execPath, [BIN, ...args], { env });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) child[stream].on("data", (chunk) => (output[stream] += chunk));
  const ended = once(child, "close").then(([status]) => ({ status, ...output }));
  return { child, output, ended };
}

/** Runs the built `graunt` command to its end. */
export const graunt = (args, environment) => launch(args, environment).ended;

/** Starts `graunt serve` as a process, which is stopped when the test ends. */
export async function serve(environment) {
  const { child, output, ended } = launch(["serve"], environment);
  const signal = (name) => {
    child.kill(name);
    return ended;
  };
  onTestFinished(() => signal("SIGTERM"));
  await Promise.race([once(child.stdout, "data"), ended]);
  const url = /ready at (\S+)\/graphql/.exec(output.stdout)?.[1];
  if (!url) throw new Error(`The server did not start:\n${output.stderr}`);
  return { ...clientOf(() => url), url, output, signal };
}
