import { Problem } from "../demography/problem.js";
import { type EmbeddedDatabase, launchEmbedded } from "../store/embedded/launcher.js";

export interface DatabaseSettings {
  /** Omitted: the embedded PostgreSQL in `dataDirectory`. */
  readonly databaseUrl?: string;
  readonly dataDirectory: string;
}

/** The configured PostgreSQL or the embedded one, once `prepare` has been run on it. */
export async function reachDatabase(
  { databaseUrl, dataDirectory }: DatabaseSettings,
  prepare: (url: string) => Promise<unknown>,
): Promise<EmbeddedDatabase> {
  const server = databaseUrl
    ? { url: databaseUrl, release: () => Promise.resolve() }
    : await launchEmbedded(dataDirectory);
  try {
    await prepare(server.url);
    return server;
  } catch (error) {
    await server.release();
    throw error instanceof Problem ? error : unusable(server.url, error);
  }
}

/** Names the server but not its password. */
function unusable(url: string, error: unknown): Problem {
  const { message, code } = error as NodeJS.ErrnoException;
  const place = URL.canParse(url) ? ` at ${new URL(url).host}` : "";
  return new Problem("NO_DATABASE", `The database${place} cannot be used: ${message || code}. Check DATABASE_URL.`);
}
