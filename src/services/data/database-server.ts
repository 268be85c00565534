import { Problem } from "../../common/problem.js";
import { launchEmbedded } from "../../store/embedded/launcher.js";

export interface DatabaseSettings {
  /** Omitted: the embedded PostgreSQL in `dataDirectory`. */
  readonly databaseUrl?: string;
  readonly dataDirectory: string;
}

export interface DatabaseServer {
  readonly url: string;
  release(): Promise<void>;
}

/** The configured PostgreSQL or the embedded one, once `prepare` has been run on it. */
export async function reachDatabase(
  settings: DatabaseSettings,
  prepare: (url: string) => Promise<unknown>,
): Promise<DatabaseServer> {
  const { databaseUrl, dataDirectory } = settings;
  let server: DatabaseServer | undefined;
  try {
    server = databaseUrl ? { url: databaseUrl, release: () => Promise.resolve() } : await launchEmbedded(dataDirectory);
    await prepare(server.url);
    return server;
  } catch (error) {
    await server?.release();
    throw error instanceof Problem ? error : unusable(settings, error);
  }
}

/** Names the server but not its password. */
function unusable({ databaseUrl: url, dataDirectory }: DatabaseSettings, error: unknown): Problem {
  const { message, code } = error as NodeJS.ErrnoException;
  const host = url && URL.canParse(url) ? ` at ${new URL(url).host}` : "";
  const [place, setting] = url ? [host, "DATABASE_URL"] : [` in ${dataDirectory}`, "GRAUNT_DATA_DIR"];
  return new Problem("NO_DATABASE", `The database${place} cannot be used: ${message || code}. Check ${setting}.`);
}
