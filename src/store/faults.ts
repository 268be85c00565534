// What the drivers' errors mean. Prisma wraps PostgreSQL's own code, its SQLSTATE, in several ways.

/**
 * Connection failures, PgBouncer's too (08); no connection, memory or disk to spare (53); a shutdown (57P); and a
 * database that is read-only or gone, as after a failover.
 */
const OUTAGE_STATE = /^(08...|53...|57P0.|25006|3D000)$/;
const NETWORK_CODE = /^(ECONN\w+|ETIMEDOUT|EPIPE|E(HOST|NET)UNREACH|ENOTFOUND|EAI_AGAIN|P100[1238]|P1017|P2037)$/;
/** For errors that have no code. */
const OUTAGE_TEXT =
  /reach database|connection (terminated|error)|closed the connection|not queryable|not currently accepting connections|timeout exceeded when trying to connect|pool after calling end/i;
const UNTRANSLATABLE_CHARACTER = "22P05";

interface DriverError {
  readonly code?: unknown;
  readonly originalCode?: unknown;
  readonly cause?: unknown;
  readonly meta?: { readonly driverAdapterError?: unknown };
}

/** Whether an error means that the database is away, and not that something is wrong with us. */
export function isOutage(error: unknown): boolean {
  if (codesOf(error).some((code) => OUTAGE_STATE.test(code) || NETWORK_CODE.test(code))) return true;
  return error instanceof Error && OUTAGE_TEXT.test(error.message);
}

export function isUnencodable(error: unknown): boolean {
  return codesOf(error).includes(UNTRANSLATABLE_CHARACTER);
}

function codesOf(error: unknown): string[] {
  if (typeof error !== "object" || error === null) return [];
  const { code, originalCode, cause, meta } = error as DriverError;
  const own = [code, originalCode].filter((each) => typeof each === "string");
  return [...own, ...codesOf(cause), ...codesOf(meta?.driverAdapterError)];
}
