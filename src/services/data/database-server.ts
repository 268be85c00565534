import { Problem } from "../../common/problem.js";
import { settleTls } from "../../store/direct-connection.js";
import { type EmbeddedDatabase, launchEmbedded } from "../../store/embedded/launcher.js";

export interface DatabaseSettings {
  /** Omitted: the embedded PostgreSQL in `dataDirectory`. */
  readonly databaseUrl?: string;
  readonly dataDirectory: string;
}

export interface DatabaseServer<Prepared> {
  readonly url: string;
  readonly prepared: Prepared;
  release(): Promise<void>;
}

const CERTIFICATE_ADVICE =
  "In DATABASE_URL, name its certificate's issuer with sslrootcert=FILE, or encrypt without checking it with sslmode=require.";

/** The configured PostgreSQL or the embedded one, once `prepare` has been run on it. */
export async function reachDatabase<Prepared>(
  settings: DatabaseSettings,
  prepare: (url: string) => Promise<Prepared>,
): Promise<DatabaseServer<Prepared>> {
  const { databaseUrl, dataDirectory } = settings;
  let server: EmbeddedDatabase | undefined;
  try {
    server = databaseUrl
      ? { url: await settleTls(databaseUrl), release: () => Promise.resolve() }
      : await launchEmbedded(dataDirectory);
    return { ...server, prepared: await prepare(server.url) };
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
  const advice = /CERT|SIGNATURE/.test(code ?? "") ? CERTIFICATE_ADVICE : `Check ${setting}.`;
  return new Problem("NO_DATABASE", `The database${place} cannot be used: ${message || code}. ${advice}`);
}
