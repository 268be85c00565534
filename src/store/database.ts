import { PrismaPg } from "@prisma/adapter-pg";
import { type Prisma, PrismaClient } from "./generated/client.js";

export type Database = PrismaClient;
/** The database, or a transaction on it. */
export type Session = Prisma.TransactionClient;

const MINUTES = 60_000;

export interface DatabaseEvents {
  /** An idle connection broke; the pool replaces it. */
  onError(error: Error): void;
  onQuery(): void;
}

export function connect(url: string, events: DatabaseEvents): Database {
  const onError = (error: Error): void => events.onError(error);
  const client = new PrismaClient({
    adapter: new PrismaPg(
      { connectionString: url, connectionTimeoutMillis: 10_000 },
      { onPoolError: onError, onConnectionError: onError },
    ),
    // An import waits its turn inside its transaction.
    transactionOptions: { maxWait: MINUTES, timeout: 30 * MINUTES },
    log: [{ emit: "event", level: "query" }],
  });
  client.$on("query", () => events.onQuery());
  return client as Database;
}

export async function ping(session: Session): Promise<void> {
  await session.$queryRaw`select 1`;
}

/** For plain data whose readonly types Prisma's JSON type does not admit. */
export function asJson(value: object): Prisma.InputJsonValue {
  return value as Prisma.InputJsonValue;
}

const OUTAGE =
  /ECONNREFUSED|ECONNRESET|reach database|connection (terminated|error)|closed the connection|terminating connection|database system is|timeout exceeded when trying to connect/i;

/** Whether an error means that the database is away, and not that something is wrong with us. */
export function isOutage(error: unknown): boolean {
  return error instanceof Error && OUTAGE.test(`${error.message} ${(error as NodeJS.ErrnoException).code}`);
}
