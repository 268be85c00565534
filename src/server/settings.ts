import envPaths from "env-paths";
import { z } from "zod";
import { Problem } from "../common/problem.js";
import type { ServiceSettings } from "../services/services.js";

export interface Settings extends ServiceSettings {
  readonly host: string;
  readonly port: number;
  readonly adminKey?: string;
  /** Whether a request without a key may read. */
  readonly publicRead: boolean;
  readonly corsOrigins: readonly string[];
  readonly examples: boolean;
  readonly logLevel: string;
  readonly timeLimitSeconds: number;
  readonly costLimit: number;
  /** Requests a minute; 0 for no limit. */
  readonly rateLimit: number;
  /** The number of proxies in front, whose report of the client's address is trusted. */
  readonly proxies: number;
  /** How long finished jobs are kept; 0 for ever. */
  readonly jobDays: number;
}

const REQUESTS_A_MINUTE = 6000;
const COST_A_SECOND = 1000;

const whole = (lowest: number, highest: number): z.ZodType<number> => {
  const error = `must be a whole number from ${lowest} to ${highest}`;
  return z.coerce.number({ error }).int({ error }).min(lowest, { error }).max(highest, { error });
};
const flag = z.stringbool({ error: "must be true or false" });
const origins = z
  .string()
  .transform((list) =>
    list
      .split(/[\s,]+/)
      .filter(Boolean)
      .map((origin) => origin.replace(/\/$/, "").toLowerCase()),
  )
  .refine((list) => list.every((origin) => origin === "*" || /^[a-z][a-z\d+.-]*:\/\/[^/*]+$/.test(origin)), {
    error: "must list origins such as https://app.example.org, separated by commas",
  });

const ENVIRONMENT = z.object({
  HOST: z.string().default("127.0.0.1"),
  PORT: whole(0, 65_535).default(4000),
  DATABASE_URL: z
    .string()
    .regex(/^postgres(ql)?:\/\//, { error: "must start with postgresql://" })
    .optional(),
  GRAUNT_DATA_DIR: z.string().default(envPaths("graunt", { suffix: "" }).data),
  GRAUNT_ADMIN_KEY: z
    .string()
    .regex(/^[!-~]+$/, { error: "must be printable ASCII without spaces" })
    .optional(),
  GRAUNT_PUBLIC_READ: flag.optional(),
  GRAUNT_CORS_ORIGINS: origins.default([]),
  GRAUNT_EXAMPLES: flag.optional(),
  GRAUNT_WORKERS: whole(1, 256).optional(),
  GRAUNT_MEMORY_CACHE_MB: whole(1, 1e6).default(72),
  GRAUNT_DATABASE_CACHE_MB: whole(1, 1e6).default(512),
  GRAUNT_TIME_LIMIT: whole(1, 86_400).default(60),
  GRAUNT_COST_LIMIT: whole(1, 1e12).optional(),
  GRAUNT_RATE_LIMIT: whole(0, 1e9).optional(),
  GRAUNT_PROXIES: whole(0, 10).default(0),
  GRAUNT_JOB_DAYS: whole(0, 36_500).default(30),
  GRAUNT_LOG_LEVEL: z
    .enum(["debug", "info", "warn", "error", "silent"], { error: "must be debug, info, warn, error or silent" })
    .default("info"),
});

/** For the command's help. */
export const SETTING_MEANINGS: Record<keyof typeof ENVIRONMENT.shape, string> = {
  HOST: "the address to listen on (127.0.0.1)",
  PORT: "the port to listen on (4000)",
  DATABASE_URL: "a PostgreSQL 15 or later (the embedded one)",
  GRAUNT_DATA_DIR: "the embedded one's folder (in the user's data)",
  GRAUNT_ADMIN_KEY: "an admin key (one is made on the first start)",
  GRAUNT_PUBLIC_READ: "reading needs no key (true on a loopback HOST)",
  GRAUNT_CORS_ORIGINS: "origins that may call from a browser (none)",
  GRAUNT_EXAMPLES: "load the examples (true without DATABASE_URL)",
  GRAUNT_WORKERS: "threads for computing (the cores, up to 4)",
  GRAUNT_MEMORY_CACHE_MB: "room for caches in memory (72)",
  GRAUNT_DATABASE_CACHE_MB: "room for cached results in PostgreSQL (512)",
  GRAUNT_TIME_LIMIT: "seconds for a query (60)",
  GRAUNT_COST_LIMIT: "milliseconds of computing (the time limit's)",
  GRAUNT_RATE_LIMIT: "requests a minute (6000; no limit on loopback)",
  GRAUNT_PROXIES: "the number of proxies in front (0)",
  GRAUNT_JOB_DAYS: "days to keep finished jobs; 0 for ever (30)",
  GRAUNT_LOG_LEVEL: "debug, info, warn, error or silent (info)",
};

/** An empty variable counts as unset. */
export function readSettings(environment: NodeJS.ProcessEnv): Settings {
  const parsed = ENVIRONMENT.safeParse(Object.fromEntries(Object.entries(environment).filter(([, value]) => value)));
  if (!parsed.success) {
    const faults = parsed.error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`);
    throw new Problem("INVALID_SETTING", [...new Set(faults)].join("\n"));
  }
  const values = parsed.data;
  return {
    host: values.HOST,
    port: values.PORT,
    databaseUrl: values.DATABASE_URL,
    dataDirectory: values.GRAUNT_DATA_DIR,
    adminKey: values.GRAUNT_ADMIN_KEY,
    publicRead: values.GRAUNT_PUBLIC_READ ?? isLoopback(values.HOST),
    corsOrigins: values.GRAUNT_CORS_ORIGINS,
    examples: values.GRAUNT_EXAMPLES ?? !values.DATABASE_URL,
    workers: values.GRAUNT_WORKERS,
    memoryCacheMb: values.GRAUNT_MEMORY_CACHE_MB,
    databaseCacheMb: values.GRAUNT_DATABASE_CACHE_MB,
    timeLimitSeconds: values.GRAUNT_TIME_LIMIT,
    costLimit: values.GRAUNT_COST_LIMIT ?? values.GRAUNT_TIME_LIMIT * COST_A_SECOND,
    rateLimit: values.GRAUNT_RATE_LIMIT ?? (isLoopback(values.HOST) ? 0 : REQUESTS_A_MINUTE),
    proxies: values.GRAUNT_PROXIES,
    jobDays: values.GRAUNT_JOB_DAYS,
    logLevel: values.GRAUNT_LOG_LEVEL,
  };
}

function isLoopback(host: string): boolean {
  return host === "localhost" || host === "::1" || /^127(\.\d+){3}$/.test(host);
}
