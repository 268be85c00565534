import postgres from "postgres";
import { launchEmbedded } from "../dist/store/embedded/launcher.js";
import { report, timeJob } from "./support/measure.js";
import { withServer } from "./support/server.js";

const CREATE = "mutation ($input: ScenarioCreateInput!) { scenarioCreate(input: $input) { userErrors { message } } }";
const ADJUSTMENTS = [
  () => [],
  (shift) => [{ scale: { factor: 0.9 - shift, ages: { from: 65 }, fullBy: 2030 } }],
  (shift) => [{ shock: { factor: 1.2 + shift, year: 2020 } }],
  (shift) => [{ converge: { improvement: 0.01 + shift / 10, fullBy: 2035 } }],
  (shift) => [{ target: { lifeExpectancy: 88 + shift, year: 2050 } }],
];

/** A baseline and nine variants of it, with every kind of factor. */
async function createTen(query) {
  const names = Array.from({ length: 10 }, (_, i) => `Variant ${i}`);
  for (const [i, name] of names.entries()) {
    const adjustments = ADJUSTMENTS[i === 0 ? 0 : 1 + (i % 4)](i / 100);
    await query(CREATE, { input: { name, population: "DK", forecast: { to: 2062 }, adjustments } });
  }
  return names.map((name) => ({ name }));
}

await withServer(async ({ query, directory }) => {
  const [baseline, ...others] = await createTen(query);
  for (const { what, point, under, ...rounds } of [
    { what: "without intervals", point: "year value", under: 50, warmUp: 20, rounds: 21 },
    { what: "with intervals", point: "year value interval { lower upper }", under: 1000, warmUp: 1, rounds: 3 },
  ]) {
    const comparison = `query ($baseline: ScenarioRef!, $others: [ScenarioRef!]!, $age: Int!) {
      comparison(baseline: $baseline, others: $others) {
        lifeExpectancy(sex: FEMALE, age: $age) { scenario { name } values { ${point} } differences { ${point} } } } }`;
    // Each round asks about another age, which no cache has seen.
    const time = await timeJob((age) => query(comparison, { baseline, others, age }), rounds);
    report(`ten scenarios over 50 years, uncached, ${what}`, time, "ms", { under });
  }

  const database = await launchEmbedded(directory);
  const sql = postgres(database.url, { max: 1 });
  await sql`insert into scenarios (name, latest_version, search_text, author, tags, population, revision)
    select 'Copy ' || n, 1, 'copy ' || n || ' number copy ' || n || ' bench', author, '{bench}', population, revision
    from generate_series(1, 10000) n, scenarios where name = 'Variant 1'`;
  await sql`
    insert into scenario_versions (scenario, number, author, description, tags, population, revision, definition, conventions)
    select s.name, 1, s.author, 'Number ' || s.name, s.tags, s.population, s.revision, definition, conventions
    from scenarios s, scenario_versions v where s.name like 'Copy %' and v.scenario = 'Variant 1'`;
  await sql`analyze`;
  await sql.end();
  await database.release();

  const fields = "totalCount nodes { name version description tags author createdAt stale population { name } }";
  for (const [what, filter] of [
    ["", "{}"],
    [", by tag and staleness", '{ tags: ["bench"], stale: false }'],
    [", by a search", '{ search: "number copy 9" }'],
  ]) {
    // The spare variable keeps each round out of the response cache.
    const list = (round) => query(`{ scenarios(first: 50, filter: ${filter}) { ${fields} } }`, { round });
    report(`50 of 10,000 scenarios${what}`, await timeJob(list, { warmUp: 30, rounds: 21 }), "ms", { under: 20 });
  }
});
