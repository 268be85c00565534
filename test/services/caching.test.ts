import { pino } from "pino";
import { beforeAll, expect, test } from "vitest";
import { ResultCache } from "../../src/services/computing/result-cache.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";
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
