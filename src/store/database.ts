import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { type Prisma, PrismaClient } from "./generated/client.js";

export type Database = PrismaClient;
/** The database, or a transaction on it. */
export type Session = Prisma.TransactionClient;

const MINUTES = 60_000;

/** Prisma names the schema in each query that it writes, where raw SQL goes by the search path. */
export function connect(pool: pg.Pool, schema: string, onQuery: () => void): Database {
  const client = new PrismaClient({
    adapter: new PrismaPg(pool, { schema }),
    // An import waits its turn inside its transaction.
    transactionOptions: { maxWait: MINUTES, timeout: 30 * MINUTES },
    log: [{ emit: "event", level: "query" }],
  });
  client.$on("query", onQuery);
  return client as Database;
}

/** Reads one of Graunt's tables, by the route that requests take. */
export async function ping(session: Session): Promise<void> {
  await session.population.findFirst({ select: { code: true } });
}

/** For plain data whose readonly types Prisma's JSON type does not admit. */
export function asJson(value: object): Prisma.InputJsonValue {
  return value as Prisma.InputJsonValue;
}
