import { pino } from "pino";
import { beforeAll, expect, test, vi } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { ResultCache } from "../../src/services/computing/result-cache.js";
import { Workers } from "../../src/services/computing/workers.js";
import { useServer } from "../support/server.js";
import { surfaceCsv, syntheticCsv } from "../support/synthetic.js";
import { countQueries } from "./count-queries.js";

const api = useServer();
const computed = () => api.server.services.cache.counts.computed;
const fit = (from) =>
  api.mortality("SYN", "MALE", `model(spec: { family: LEE_CARTER, years: { from: ${from} } }) { ax deviance }`);
beforeAll(() => api.import(syntheticCsv("SYN")));

test("the same request made many times at once is computed once", async () => {
  const before = computed();
  await Promise.all(Array.from({ length: 20 }, () => fit(2001)));
  expect(computed() - before).toBe(1);
});

test("a result outlives a restart, in PostgreSQL", async () => {
  const first = await fit(2002);
  await api.restart();
  expect(await fit(2002)).toEqual(first);
  expect(computed()).toBe(0);
});

test("requests that come to the same thing share a result, and new data never meets an old one", async () => {
  const first = await fit(2000);
  const before = computed();
  await fit(1900);
  expect(computed()).toBe(before);
  await api.import(syntheticCsv("SYN", 2020, 2020));
  expect(await fit(2000)).not.toEqual(first);
});

test("only a request's first quick fit is made in the main thread, and none on sparse counts", async () => {
  const [ages, years] = [sequence(60, 69), sequence(2000, 2009)];
  const csvOf = (code, deaths) =>
    surfaceCsv(code, ages, years, { deaths: ages.map(() => years.map((_, t) => deaths + (t % 3))), exposure: 10_000 });
  for (const [code, deaths] of Object.entries({ CITY: 100, VILLAGE: 1 })) await api.import(csvOf(code, deaths));
  const fits = [2007, 2008, 2009].map(
    (to) => `to${to}: model(spec: { family: LEE_CARTER, years: { to: ${to} } }) { ax }`,
  );
  const run = vi.spyOn(Workers.prototype, "run");
  await api.mortality("CITY", "FEMALE", fits.join(" "));
  expect(run).toHaveBeenCalledTimes(2);
  await api.mortality("VILLAGE", "FEMALE", fits.join(" "));
  expect(run).toHaveBeenCalledTimes(5);
  run.mockRestore();
});

test("the number of database queries does not grow with the length of a list", async () => {
  const queriesFor = async (prefix, size) => {
    for (let i = 0; i < size; i++) await api.import(syntheticCsv(`${prefix}${i}`, 2000, 2000));
    await api.restart();
    const fields = "import { id } regions { code } mortality(sex: MALE) { years }";
    return countQueries(api.server.services, () =>
      api.query(`{ populations(search: "${prefix}") { nodes { ${fields} } } }`),
    );
  };
  expect(await queriesFor("many", 8)).toBe(await queriesFor("few", 1));
});

test("the cache keeps within its bounds, in memory and in PostgreSQL", async () => {
  const cache = new ResultCache(
    api.server.services.database,
    { memoryBytes: 5000, databaseBytes: 5000 },
    pino({ level: "silent" }),
  );
  const get = (key) => cache.get(`bounded ${key}`, () => Promise.resolve("x".repeat(1000)));
  for (let key = 0; key < 20; key++) {
    await get(key);
    await cache.flush();
  }
  const [{ bytes }] = await api.database.sql`select sum(size)::int as bytes from cached_results`;
  expect(bytes).toBeLessThanOrEqual(5000);
  await get(0);
  expect(cache.counts.computed).toBe(21);
});
