// Graunt has two drivers, `pg` under Prisma and pg-boss, and `postgres` for the rest. Each would read a URL in its own
// way, so it is read once, here, and they are given its parts.
import type { ConnectionOptions as TlsOptions } from "node:tls";
import pg from "pg";
import { parse } from "pg-connection-string";
import { Problem } from "../common/problem.js";

export interface Address {
  readonly host: string;
  readonly port: number;
  readonly user?: string;
  readonly password?: string;
  readonly database?: string;
  readonly ssl: false | TlsOptions;
  /** Settings that are sent as the connection opens, by PostgreSQL's names. */
  readonly startup: Readonly<Record<string, string>>;
}

const SSL_MODES = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
/** Other names that the drivers know. */
const SSL_ALIASES: Readonly<Record<string, string>> = {
  true: "verify-full",
  1: "verify-full",
  false: "disable",
  0: "disable",
  "no-verify": "require",
};
/** The variables that stand in for parameters, as for psql. `pg` itself knows those of the host, user and database. */
const VARIABLES = {
  sslrootcert: "PGSSLROOTCERT",
  sslcert: "PGSSLCERT",
  sslkey: "PGSSLKEY",
  options: "PGOPTIONS",
  application_name: "PGAPPNAME",
};
const STARTUP = [
  "options",
  "application_name",
  "statement_timeout",
  "lock_timeout",
  "idle_in_transaction_session_timeout",
];

/** Reads a URL as psql does, except that it uses TLS only when asked to. */
export function readUrl(url: string): Address {
  const { base, parameters } = split(url);
  if (
    base
      .slice(base.lastIndexOf("@") + 1)
      .split(/(?<!\/)\/(?!\/)/, 1)[0]
      .includes(",")
  ) {
    throw new Problem("INVALID_SETTING", "DATABASE_URL must name one host.");
  }
  const parts = parse(`${base}?${parameters.toString()}`, { useLibpqCompat: true });
  const { host, port, user, password, database } = new pg.Client({
    host: parts.host ?? undefined,
    port: Number(parts.port) || undefined,
    user: parts.user,
    password: parts.password,
    database: parameters.get("dbname") ?? parts.database ?? undefined,
  });
  const ssl = host.startsWith("/") ? false : (parts.ssl as Address["ssl"]);
  const startup = Object.fromEntries([...parameters].filter(([name]) => STARTUP.includes(name)));
  return { host, port, user, password: password ?? undefined, database, ssl: ssl && { ...ssl }, startup };
}

/** The URLs to try in turn. There are two where `sslmode` leaves TLS to the server, which `pg` cannot do. */
export function alternativesOf(url: string): string[] {
  const { base, parameters } = split(url);
  const mode = parameters.get("sslmode") ?? "";
  const modes = { prefer: ["require", "disable"], allow: ["disable", "require"] }[mode];
  if (!modes) return [url];
  return modes.map((each) => {
    parameters.set("sslmode", each);
    return `${base}?${parameters.toString()}`;
  });
}

/** The parameters come with the environment's filled in, and with `sslmode` as one of psql's. */
function split(url: string): { base: string; parameters: URLSearchParams } {
  const [base, ...query] = url.split("?");
  const parameters = new URLSearchParams(query.join("?"));
  for (const [name, variable] of Object.entries(VARIABLES)) {
    const value = process.env[variable];
    if (value && !parameters.has(name)) parameters.set(name, value);
  }

  const trustsSystem = parameters.get("sslrootcert") === "system";
  const hasCertificates = ["sslrootcert", "sslcert"].some((name) => parameters.has(name));
  const given = parameters.get("sslmode") ?? parameters.get("ssl") ?? process.env.PGSSLMODE;
  const mode = given ? (SSL_ALIASES[given] ?? given) : hasCertificates ? "verify-full" : "disable";
  if (!SSL_MODES.includes(mode)) {
    throw new Problem("INVALID_SETTING", `The sslmode of DATABASE_URL must be one of ${SSL_MODES.join(", ")}.`);
  }
  parameters.set("sslmode", trustsSystem ? "verify-full" : mode);
  for (const name of ["ssl", "uselibpqcompat", ...(trustsSystem ? ["sslrootcert"] : [])]) parameters.delete(name);
  return { base, parameters };
}
