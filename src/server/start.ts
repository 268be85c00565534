import type { AddressInfo } from "node:net";
import { type Logger, pino } from "pino";
import { Problem } from "../demography/problem.js";
import { loadExamplesOnce } from "../services/examples.js";
import { startJobRunner } from "../services/jobs/runner.js";
import { issueFirstAdminKey } from "../services/keys.js";
import { openServices, type Services } from "../services/services.js";
import { buildApp } from "./app.js";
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

/** JSON lines on standard error, which leaves standard output to what a command prints for people. */
export function createLog({ logLevel }: Settings): Logger {
  return pino({ level: logLevel }, pino.destination(2));
}

export async function startServer(settings: Settings, log = createLog(settings)): Promise<RunningServer> {
  const services = await openServices(settings, log);
  try {
    if (settings.examples ?? services.isEmbedded) await loadExamplesOnce(services);
    const app = await buildApp(services, settings);
    const { host, port } = settings;
    await app.listen({ host, port }).catch((error: NodeJS.ErrnoException) => {
      const reason = error.code === "EADDRINUSE" ? "it is in use" : error.message;
      throw new Problem("CANNOT_LISTEN", `Cannot listen on ${host} port ${port}: ${reason}. Set HOST or PORT.`);
    });
    const jobs = await startJobRunner(services);
    // Made last, so that no failure to start can lose the one showing of it.
    const newAdminKey = settings.adminKey ? null : await issueFirstAdminKey(services);
    return {
      url: `http://${host.includes(":") ? `[${host}]` : host}:${(app.server.address() as AddressInfo).port}`,
      services,
      newAdminKey,
      async stop(): Promise<void> {
        await app.close();
        await jobs.stop();
        await services.close();
      },
    };
  } catch (error) {
    await services.close();
    throw error;
  }
}
