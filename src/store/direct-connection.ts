import postgres, { type Sql } from "postgres";

/** One connection outside Prisma, for what it cannot do: scripts, COPY and notifications. */
export function connectDirectly(url: string): Sql {
  return postgres(withoutPrismaParameters(url), { max: 1, max_lifetime: null, connect_timeout: 10, onnotice() {} });
}

/** URLs written for Prisma often end in `?schema=public`, which PostgreSQL would take for an unknown setting. */
export function withoutPrismaParameters(url: string): string {
  if (!URL.canParse(url)) return url;
  const parsed = new URL(url);
  for (const name of ["schema", "connection_limit", "pool_timeout", "pgbouncer"]) parsed.searchParams.delete(name);
  return parsed.href;
}
