import { execFileSync, spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import { once } from "node:events";
import { chmodSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { withConnection } from "../../src/store/direct-connection.js";
import { freePort } from "../../src/store/embedded/launcher.js";
import { applyMigrations, migrate } from "../../src/store/migrate.js";
import { scratchDirectory } from "../support/command.js";
import { emptyDatabase } from "../support/database.js";
import { eventually } from "../support/eventually.js";
import { relayTo } from "../support/relay.js";
import { serverOn } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const LATIN1 = "template template0 encoding 'LATIN1' locale 'C'";
const PATH = `${process.env.PATH}:/usr/sbin`;
const lacks = (program) => spawnSync(program, ["--help"], { env: { PATH } }).error !== undefined;
const readiness = async ({ url }) => (await fetch(`${url}/readyz`)).status;

/** Goes through Prisma, raw SQL and the job queue, and gives the finished job. */
async function expectToWork(api) {
  await api.import(syntheticCsv("SYN", 2000, 2001), { source: "İzmir" });
  expect(await api.mortality("SYN", "MALE", "years")).toEqual({ years: [2000, 2001] });
  await api.query("mutation { jobCreate(input: { refreshScenarios: {} }) { job { id } } }");
  return eventually(async () => {
    const { jobs } = await api.query("{ jobs { nodes { status createdAt startedAt finishedAt } } }");
    expect(jobs.nodes[0].status).toBe("SUCCEEDED");
    return jobs.nodes[0];
  });
}

/** An empty database, and its URL for a new role that has no right but to connect. */
async function withPlainRole() {
  const role = `graunt_test_${randomBytes(6).toString("hex")}`;
  const database = await emptyDatabase("", (admin) => admin.unsafe(`drop role ${role}`));
  await database.sql.unsafe(`create role ${role} login password 'secret'`);
  return { ...database, role, url: Object.assign(new URL(database.url), { username: role, password: "secret" }).href };
}

test("times and figures are right whatever the database's zone and formats", async () => {
  const { url, sql, name } = await emptyDatabase();
  for (const setting of ["timezone = 'Europe/Istanbul'", "datestyle = 'German'", "extra_float_digits = -10"]) {
    await sql.unsafe(`alter database ${name} set ${setting}`);
  }
  const before = Date.now();
  const api = await serverOn(url);
  const { createdAt, startedAt, finishedAt } = await expectToWork(api);
  const times = [before, ...[createdAt, startedAt, finishedAt].map(Date.parse), Date.now()];
  for (const time of times) expect(Math.abs(time - before)).toBeLessThan(600_000);
  await api.import("population,sex,year,age,mx\nX,male,2000,0,0.30000000000000004\nX,male,2000,1+,0.5\n");
  expect((await api.mortality("X", "MALE", "deathRate(age: 0) { value }")).deathRate).toEqual([{ value: 0.1 + 0.2 }]);
});

test("an upgrade mends the times that release 0.1.0 stored in another zone, and keeps its jobs and their owners", async () => {
  const { url, sql, name } = await emptyDatabase();
  await sql.unsafe(`alter database ${name} set timezone = 'Europe/Istanbul'`);
  await withConnection(url, async (old) => {
    await old.begin((transaction) => applyMigrations(transaction, "20261221062600_initial"));
    await old`insert into api_keys (name, role, hash) values ('Ada', 'ANALYST', 'a'), ('Bo', 'ANALYST', 'b'), ('Bo', 'ANALYST', 'c')`;
    await old`insert into jobs (message_id, kind, input, author, status, finished_at)
      select gen_random_uuid(), 'REFRESH_SCENARIOS', '{}', author, 'CANCELLED', '2020-06-01 12:00' from unnest('{Ada,Bo}'::text[]) author`;
  });
  const api = await serverOn(url);
  await expectToWork(api);
  expect((await api.query("{ job(id: 1) { finishedAt } }")).job.finishedAt).toBe("2020-06-01T12:00:00.000Z");
  expect((await sql`select key_id from jobs where id <= 2 order by id`).map((row) => row.key_id)).toEqual([1, null]);
});

test("a role that may not create tables is told the remedy, and with a schema of its own needs nothing more", async () => {
  const { url, sql, role } = await withPlainRole();
  const { message } = await serverOn(url).catch((error) => error);
  await sql.unsafe(/run: (CREATE SCHEMA .*)/.exec(message)[1]);
  await expectToWork(await serverOn(url));
  const schemas = await sql`select distinct schemaname from pg_tables where tableowner = ${role}`;
  expect([...schemas]).toEqual([{ schemaname: role }]);
});

test("a role that may create tables in public, but no schema, runs jobs; a later schema does not hide its store", async () => {
  const { url, sql, role } = await withPlainRole();
  await sql.unsafe(`grant create on schema public to ${role}`);
  await expectToWork(await serverOn(url));
  await sql.unsafe(`create schema authorization ${role}`);
  await expect(serverOn(url)).rejects.toThrow("SET search_path = public;");
});

test("a LATIN1 database is refused with the remedy, unless it holds a store, which then says what it cannot hold", async () => {
  const { url } = await emptyDatabase(LATIN1);
  await expect(serverOn(url)).rejects.toThrow(/encoding is LATIN1.*CREATE DATABASE .* 'UTF8'/);
  await migrate(url);
  const api = await serverOn(url);
  const error = await api.error('mutation { keyCreate(input: { name: "İzmir", role: READER }) { secret } }');
  expect(error.message).toContain("encoding cannot hold this text");
});

test("a database with no connection to spare is UNAVAILABLE, and one without its tables is not ready", async () => {
  const { url, sql, role } = await withPlainRole();
  await sql.unsafe(`create schema authorization ${role}`);
  const api = await serverOn(url);
  await sql.unsafe(`alter role ${role} connection limit 0`);
  await sql`select pg_terminate_backend(pid, 60000) from pg_stat_activity where usename = ${role}`;
  for (const operation of ["{ populations { totalCount } }", "{ imports { totalCount } }"]) {
    expect((await api.error(operation)).code).toBe("UNAVAILABLE");
  }
  await sql.unsafe(`alter role ${role} connection limit -1`);
  expect(await readiness(api)).toBe(200);
  await sql.unsafe(`alter table ${role}.populations rename to hidden`);
  expect(await readiness(api)).toBe(503);
});

test("a frozen database makes the server not ready, refuses a stored key in time, and does not hold up a stop", async () => {
  const relay = await relayTo((await emptyDatabase()).url);
  const api = await serverOn(relay.url, { GRAUNT_TIME_LIMIT: "1" });
  const { keyCreate } = await api.query('mutation { keyCreate(input: { name: "Ada", role: READER }) { secret } }');
  relay.freeze();
  const [status, error] = await Promise.all([readiness(api), api.error("{ viewer { name } }", {}, keyCreate.secret)]);
  expect([status, error.code]).toEqual([503, "UNAVAILABLE"]);
  await api.stop();
});

test.skipIf(lacks("openssl"))("sslmode means to every connection what it means to psql", async () => {
  const [key, cert] = ["key", "cert"].map((name) => join(scratchDirectory(), name));
  const request = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=elsewhere.invalid";
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", cert], { stdio: "ignore" });
  const database = await emptyDatabase();
  const relay = await relayTo(database.url, { key: readFileSync(key), cert: readFileSync(cert) });
  const withTls = (parameters, url = relay.url) => serverOn(`${url.split("?")[0]}?${parameters}`);

  await expectToWork(await withTls("sslmode=require"));
  expect(await readiness(await withTls(`sslmode=verify-ca&sslrootcert=${cert}`))).toBe(200);
  for (const url of [relay.url, database.url]) expect(await readiness(await withTls("sslmode=prefer", url))).toBe(200);
  await expect(withTls("sslmode=verify-full")).rejects.toThrow("sslrootcert=FILE");
  await expect(withTls(`sslmode=verify-full&sslrootcert=${cert}`)).rejects.toThrow("does not match");
});

describe.skipIf(lacks("pgbouncer"))("behind PgBouncer", () => {
  async function pgbouncer(databaseUrl, mode) {
    const { hostname, port, username, password, pathname } = new URL(databaseUrl);
    const [folder, ownPort] = [scratchDirectory(), await freePort()];
    chmodSync(folder, 0o755);
    const server = `host=${hostname} port=${port || 5432} dbname=${pathname.slice(1)} user=${username}`;
    const settings = [
      `[databases]\ngraunt = ${server} ${password && `password=${decodeURIComponent(password)}`}`,
      `[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = ${ownPort}\nunix_socket_dir =`,
      `auth_type = any\npool_mode = ${mode}\n`,
    ];
    writeFileSync(join(folder, "settings.ini"), settings.join("\n"));
    const user = process.getuid?.() === 0 ? ["--user=nobody"] : [];
    const child = spawn("pgbouncer", [...user, join(folder, "settings.ini")], { env: { PATH }, stdio: "ignore" });
    const ended = once(child, "exit");
    onTestFinished(async () => {
      child.kill();
      await ended;
    });
    const url = `postgresql://anyone@127.0.0.1:${ownPort}/graunt`;
    await eventually(() => withConnection(url, (sql) => sql`select`));
    return url;
  }

  test.each(["session", "transaction"])("with %s pooling all works, and no answer is stale", async (mode) => {
    const { url, sql, name } = await emptyDatabase();
    await sql.unsafe(`alter database ${name} set timezone = 'Asia/Tokyo'`);
    const api = await serverOn(await pgbouncer(url, mode));
    const { createdAt, startedAt } = await expectToWork(api);
    expect(Math.abs(Date.parse(startedAt) - Date.parse(createdAt))).toBeLessThan(600_000);

    const source = async () => (await api.query("{ imports { nodes { source } } }")).imports.nodes[0].source;
    expect([await source(), await source()]).toEqual(["İzmir", "İzmir"]);
    await sql`update imports set source = 'changed elsewhere'`;
    await eventually(async () => expect(await source()).toBe("changed elsewhere"));
    await eventually(() => expect(api.services.changes.version !== null).toBe(mode === "session"));
  });
});
