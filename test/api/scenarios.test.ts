import { beforeAll, describe, expect, test } from "vitest";
import { countQueries } from "../services/count-queries.js";
import { scenariosOf } from "../support/scenarios.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer();
const scenarios = scenariosOf(api);
const { create, read } = scenarios;
const SERIES = "lifeExpectancy { year value interval { lower upper } }";
const FIGURES = `mortality(sex: MALE) { ${SERIES} }`;
const base = { population: "SYN", forecast: { to: 2040 } };
const EVERY_KIND = [
  { scale: { factor: 0.9, sex: "MALE", fullBy: 2030 } },
  { reduceCause: { cause: "smoking", reduction: 0.5, shares: { byAge: [{ age: 40, share: 0.2 }] } } },
  { converge: { improvement: 0.01, fullBy: 2035 } },
  { shock: { factor: 1.2, year: 2025 } },
  { target: { lifeExpectancy: 80, year: 2040 } },
];
const faultOf = ({ userErrors }) => userErrors.map(({ code, field }) => [code, field.join(".")]);
const keyOf = async (role) =>
  (await api.query(`mutation { keyCreate(input: { name: "a ${role}", role: ${role} }) { secret } }`)).keyCreate.secret;

beforeAll(() => api.import(syntheticCsv("SYN")));

test.each([
  "{ to: 2040 }",
  "{ to: 2030, models: [{ family: LEE_MILLER }], index: { arima: { p: 1, d: 1, q: 0 } } }",
  "{ to: 2030, models: [{ family: LEE_CARTER }], bootstrap: { replicates: 10 }, paths: 100 }",
])("a stored scenario without adjustments is the forecast %s", async (spec) => {
  const input = `{ name: "${spec}", population: "SYN", forecast: ${spec} }`;
  await api.query(`mutation { scenarioCreate(input: ${input}) { userErrors { code } } }`);
  const { forecast } = await api.mortality("SYN", "MALE", `forecast(spec: ${spec}) { ${SERIES} }`);
  expect((await read(spec, FIGURES)).mortality).toEqual(forecast);
});

test("a version keeps its figures through an import, a revert, an emptied cache and a restart", async () => {
  await api.import(syntheticCsv("PIN", 2000, 2015));
  await create({ ...base, name: "pinned", population: "PIN", adjustments: EVERY_KIND });
  const all = `${FIGURES} both: mortality(sex: TOTAL) { lifeExpectancy { value } lifeTable(year: 2010) { lifeExpectancy } }`;
  const before = await read("pinned", all);

  const { id } = await api.import(syntheticCsv("PIN", 2016, 2019));
  expect(await read("pinned", `stale population { revision } ${all}`)).toEqual({
    stale: true,
    population: { revision: 1 },
    ...before,
  });
  await scenarios.refresh("pinned");
  const refreshed = await read("pinned", all);
  expect(await read("pinned", "version stale mortality(sex: MALE) { ... on Forecast { origin } }")).toEqual({
    version: 2,
    stale: false,
    mortality: { origin: 2019 },
  });

  await api.query(`mutation { importRevert(id: ${id}) { userErrors { code } } }`);
  await api.server.services.cache.flush();
  await api.database.sql`truncate cached_results`;
  await api.restart();
  expect(await read("pinned", `stale ${all}`, 1)).toEqual({ stale: false, ...before });
  expect(await read("pinned", `stale ${all}`, 2)).toEqual({ stale: true, ...refreshed });
});

test("a preview stores nothing, and an exported definition gives the same figures under another name", async () => {
  const count = async () => (await api.query("{ scenarios { totalCount } }")).scenarios.totalCount;
  const definition = { ...base, adjustments: EVERY_KIND, options: { closure: "KANNISTO" } };
  const stored = await count();
  const previewed = await scenarios.preview(definition, `definition ${FIGURES}`);
  expect(await count()).toBe(stored);
  expect(previewed.definition).toEqual(definition);
  await create({ ...previewed.definition, name: "carried over" });
  expect(await read("carried over", `definition ${FIGURES}`)).toEqual(previewed);
});

test("a version lists its assumptions with the defaults filled in", async () => {
  const definition = { ...base, adjustments: [{ shock: { factor: 1.2, year: 2025 } }] };
  const { assumptions } = await scenarios.preview(definition, "assumptions(sex: MALE) { path value }");
  expect(Object.fromEntries(assumptions.map(({ path, value }) => [path, value]))).toMatchObject({
    revision: "1",
    "forecast.origin": "2019",
    "forecast.seed": "1",
    "forecast.models.0.years": "2000-2019",
    "adjustments.0": "Rates multiplied by 1.2 at all ages in 2025, the excess then halving every year.",
    "options.a0": "ANDREEV_KINGKADE",
  });
});

test("a revision changes only what it names, stays on its data, and leaves the old version", async () => {
  await api.import(syntheticCsv("REV", 2000, 2015));
  await create({ ...base, population: "REV", name: "revised", description: "first", tags: ["a", "a"] });
  await api.import(syntheticCsv("REV", 2016, 2019));
  const adjustments = [{ scale: { factor: 0.9 } }];
  await scenarios.revise({ name: "revised", basedOn: 1, changes: { adjustments, note: "lower" } });
  await scenarios.revise({
    name: "revised",
    basedOn: 2,
    changes: { removeForecast: true, newestData: true, tags: [] },
  });
  const { versions } = await read("revised", "versions { nodes { version note description tags stale definition } }");
  const definition = { ...base, population: "REV" };
  expect(versions.nodes).toEqual([
    {
      version: 3,
      note: "",
      description: "first",
      tags: [],
      stale: false,
      definition: { population: "REV", adjustments },
    },
    {
      version: 2,
      note: "lower",
      description: "first",
      tags: ["a"],
      stale: true,
      definition: { ...definition, adjustments },
    },
    {
      version: 1,
      note: "",
      description: "first",
      tags: ["a"],
      stale: true,
      definition: { ...definition, adjustments: [] },
    },
  ]);
  const { pageInfo } = (await read("revised", "versions(first: 2) { pageInfo { endCursor } }")).versions;
  const rest = await read("revised", `versions(after: "${pageInfo.endCursor}") { nodes { version } }`);
  expect(rest.versions.nodes).toEqual([{ version: 1 }]);

  await scenarios.copy({ from: { name: "revised", version: 2 }, name: "copied", changes: { adjustments: [] } });
  expect(await read("copied", `version ${FIGURES}`)).toEqual(await read("revised", `version ${FIGURES}`, 1));
});

test("of two who revise at once, the second gets a conflict and overwrites nothing", async () => {
  await create({ ...base, name: "shared" });
  const revise = (description) => scenarios.revise({ name: "shared", basedOn: 1, changes: { description } });
  const payloads = await Promise.all(["0", "1"].map(revise));
  expect(payloads.flatMap(faultOf)).toEqual([["CONFLICT", "input.basedOn"]]);
  expect(faultOf(await revise("late"))).toEqual([["CONFLICT", "input.basedOn"]]);
  const winner = payloads.findIndex(({ scenario }) => scenario);
  expect(await read("shared", "version description")).toEqual({ version: 2, description: `${winner}` });
});

test("of two who take one name at once, one is told so", async () => {
  const payloads = await Promise.all([1, 2].map(() => scenarios.tryCreate({ ...base, name: "contested" })));
  expect(payloads.flatMap(faultOf)).toEqual([["NAME_TAKEN", "input.name"]]);
});

test("an archived scenario can be read but not changed, until it is restored", async () => {
  await create({ ...base, name: "shelved" });
  await scenarios.archive("shelved");
  expect(await read("shelved", "archivedAt")).toEqual({ archivedAt: expect.any(String) });
  expect(faultOf(await scenarios.refresh("shelved"))).toEqual([["ARCHIVED", "name"]]);
  await scenarios.restore("shelved");
  expect((await scenarios.refresh("shelved")).scenario.version).toBe(2);
});

test("a sex whose data cannot bear the forecast is left out, with the reason", async () => {
  const lines = syntheticCsv("HALF").split("\n");
  await api.import(lines.filter((line) => !/,male,20(0|1[0-8])/.test(line)).join("\n"));
  await create({ ...base, name: "half", population: "HALF" });
  const { sexes, warnings } = await read("half", "sexes warnings { code message }");
  expect(sexes).toEqual(["FEMALE"]);
  expect(warnings[0]).toEqual({ code: "SEX_LEFT_OUT", message: expect.stringMatching(/no male figures.*years/) });
  expect((await api.error(`{ scenario(name: "half") { ${FIGURES} } }`)).message).toMatch(/no male figures.*years/);
  const adjustments = [{ scale: { factor: 0.9, sex: "MALE" } }];
  expect((await scenarios.tryCreate({ ...base, name: "men", population: "HALF", adjustments })).scenario).toBeNull();
});

describe("a list", () => {
  const list = async (filter, rest = "") => {
    const query = `query ($filter: ScenarioFilter) { scenarios(filter: $filter ${rest}) { totalCount nodes { name stale population { name } } } }`;
    return (await api.query(query, { filter: { populations: ["LIST"], ...filter } })).scenarios;
  };
  beforeAll(async () => {
    await api.import(syntheticCsv("LIST", 2000, 2001));
    await create({ name: "L1", population: "LIST", description: "Down by 10%", tags: ["x", "y"] });
    await api.import(syntheticCsv("LIST", 2002, 2002));
    await create({ name: "L2", population: "LIST", tags: ["x", "Pensión"] });
    await create({ name: "L3", population: "LIST" });
    await scenarios.archive("L3");
    const mutation = `mutation { scenarioCreate(input: { name: "L4", population: "LIST" }) { userErrors { code } } }`;
    await api.query(mutation, {}, await keyOf("ANALYST"));
  });

  test.each([
    [{}, ["L1", "L2", "L4"]],
    [{ search: "%" }, ["L1"]],
    [{ search: "pENSIÓN" }, ["L2"]],
    [{ tags: ["x", "y"] }, ["L1"]],
    [{ stale: false }, ["L2", "L4"]],
    [{ archived: true }, ["L3"]],
    [{ author: "a ANALYST" }, ["L4"]],
    [{ names: ["L2", "L3"] }, ["L2"]],
    [{ populations: [] }, []],
  ])("with the filter %j holds %j", async (filter, names) => {
    const { nodes, totalCount } = await list(filter);
    expect([nodes.map(({ name }) => name), totalCount]).toEqual([names, names.length]);
  });

  test("takes as many database queries for three scenarios as for one", async () => {
    const queriesFor = (first) => countQueries(api.server.services, () => list({}, `first: ${first}`));
    expect(await queriesFor(3)).toBe(await queriesFor(1));
  });
});

const adjusted = (adjustment) => ({ adjustments: [{ scale: { factor: 1 } }, adjustment] });

test.each([
  [{ name: " " }, "name"],
  [{ description: "\0" }, "description"],
  [{ tags: ["fine", ""] }, "tags.1"],
  [{ population: "nowhere" }, "population"],
  [{ forecast: { to: 1990 } }, "forecast.to"],
  [{ options: { radix: 0 } }, "options.radix"],
  [adjusted({ scale: { factor: -1 } }), "adjustments.1.scale.factor"],
  [adjusted({ scale: { factor: 2, years: { from: 2100 } } }), "adjustments.1.scale.years"],
  [adjusted({ scale: { factor: 2, ages: { from: 9, to: 1 } } }), "adjustments.1.scale.ages"],
  [adjusted({ scale: { factor: 2, years: { to: 2030 }, fullBy: 2035 } }), "adjustments.1.scale.fullBy"],
  [adjusted({ shock: { factor: 2, year: 2100 } }), "adjustments.1.shock.year"],
  [adjusted({ shock: { factor: 2, year: 2030, halfLife: -1 } }), "adjustments.1.shock.halfLife"],
  [adjusted({ converge: { improvement: 1.5 } }), "adjustments.1.converge.improvement"],
  [{ ...adjusted({ converge: { improvement: 0.01 } }), forecast: null }, "adjustments.1.converge"],
  [adjusted({ target: { lifeExpectancy: 99, year: 2030, ages: { to: 9 } } }), "adjustments.1.target.lifeExpectancy"],
  [adjusted({ target: { lifeExpectancy: 80, year: 2010 } }), "adjustments.1.target.year"],
  [adjusted({ reduceCause: { cause: "I21", reduction: 30 } }), "adjustments.1.reduceCause.reduction"],
  [adjusted({ reduceCause: { cause: "I21", reduction: 0.3 } }), "adjustments.1.reduceCause.cause"],
  [
    adjusted({ reduceCause: { cause: "a", reduction: 1, shares: { byAge: [] } } }),
    "adjustments.1.reduceCause.shares.byAge",
  ],
])("%j is refused at its field, and stores nothing", async (change, field) => {
  const { scenario, userErrors } = await scenarios.tryCreate({ ...base, name: "bad", ...change });
  expect([scenario, ...userErrors.map((error) => error.field.join("."))]).toEqual([null, `input.${field}`]);
  expect((await api.error(`{ scenario(name: "bad") { name } }`)).code).toBe("NOT_FOUND");
});

test.each([
  `scenarioCreate(input: { name: "", population: "" })`,
  `scenarioRevise(input: { name: "", basedOn: 1, changes: {} })`,
  `scenarioCopy(input: { from: { name: "" }, name: "" })`,
  `scenarioRefresh(name: "")`,
  `scenarioArchive(name: "")`,
  `scenarioRestore(name: "")`,
  `jobCreate(input: { refreshScenarios: { archived: true } })`,
  `jobCancel(id: "0")`,
])("%s is refused to those below the role ANALYST", async (call) => {
  const mutation = `mutation { result: ${call} { userErrors { code } } }`;
  expect((await api.error(mutation, {}, null)).code).toBe("UNAUTHENTICATED");
  expect((await api.error(mutation, {}, await keyOf("READER"))).code).toBe("FORBIDDEN");
  expect((await api.query(mutation, {}, await keyOf("ANALYST"))).result.userErrors).toHaveLength(1);
});
