import type { AddressInfo } from "node:net";
import type { FastifyInstance } from "fastify";
import { Problem } from "../common/problem.js";
import { issueFirstAdminKey } from "../services/access/keys.js";
import { loadExamplesOnce } from "../services/examples.js";
import { type JobRunner, startJobRunner } from "../services/jobs/runner.js";
import { openServices, type Services } from "../services/services.js";
import { buildApp } from "./app.js";
import { createLog } from "./log.js";
import type { Settings } from "./settings.js";

export interface RunningServer {
  /** Without a path. */
  readonly url: string;
  readonly services: Services;
  /** Set on the one start that makes it. */
  readonly newAdminKey: string | null;
  /** Finishes the requests in hand, then lets go of the database. */
  stop(): Promise<void>;
}

export async function startServer(settings: Settings, log = createLog(settings)): Promise<RunningServer> {
  const services = await openServices(settings, log);
  let app: FastifyInstance | undefined;
  let jobs: JobRunner | undefined;
  async function stop(): Promise<void> {
    await app?.close();
    await jobs?.stop();
    await services.close();
  }
  try {
    if (settings.examples) await loadExamplesOnce(services);
    app = await buildApp(services, settings);
    const url = await listen(app, settings);
    jobs = startJobRunner(services, settings.jobDays);
    // The key is made last, so that a failure to start cannot lose it: it is shown only once.
    const newAdminKey = settings.adminKey ? null : await issueFirstAdminKey(services);
    return { url, services, newAdminKey, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function listen(app: FastifyInstance, { host, port }: Settings): Promise<string> {
  await app.listen({ host, port }).catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === "EADDRINUSE" ? "it is in use" : error.message;
    throw new Problem("CANNOT_LISTEN", `Cannot listen on ${host} port ${port}: ${reason}. Set HOST or PORT.`);
  });
  return `http://${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`;
}
