import { parse } from "csv-parse/sync";
import { beforeAll, describe, expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { codesOf, expectRelative, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { syntheticRate } from "../support/synthetic.js";

const api = useServer();
const AGES = [0, 1, ...sequence(5, 85, 5)];
/** Code, name, parent, level, people in each age group, rates over the nation's, last year. */
const AREAS = [
  ["N", "Nation", "", "country", 1e6, 1, 2019],
  ["WEST", "West", "N", "region", 5e5, 0.9, 2019],
  ["IST", "İstanbul", "WEST", "province", 1e5, 0.8, 2019],
  ["COR", "Çorum", "N", "province", 1e5, 1.25, 2019],
  ["URF", "Şanlıurfa", "N", "province", 1e5, 1, 2019],
  ["OLD", "Merged", "N", "province", 1e5, 1, 2015],
  ["VIL", "Village", "COR", "village", 3, 1.25, 2019],
];
const rank = async (args, selection = "rows { population { code } value }") =>
  (await api.query(`{ ranking(sex: FEMALE, year: 2019, ${args}) { ${selection} } }`)).ranking;
const codesIn = ({ rows }) => rows.map(({ population }) => population.code);
const listed = async (args) =>
  codesOf((await api.query(`{ populations(${args}) { nodes { code } } }`)).populations.nodes);
const PROVINCES = 'parent: "N", level: "province"';

beforeAll(async () => {
  const rows = AREAS.flatMap(([code, name, parent, level, people, factor, to]) =>
    sequence(2000, to).flatMap((year) =>
      AGES.map((age) => {
        const deaths = Math.round(people * factor * syntheticRate(age, year));
        return [code, name, parent, level, "female", year, age === 85 ? "85+" : age, deaths, people];
      }),
    ),
  );
  await api.import(["population,name,parent,level,sex,year,age,deaths,exposure", ...rows].join("\n"));
});

describe("finding populations", () => {
  test.each([
    ["istanbul", "IST"],
    ["ÇORUM", "COR"],
    ["corum", "COR"],
    ["sanliurfa", "URF"],
  ])("a search for %s ignores case and accents", async (search, code) => {
    expect(await listed(`search: "${search}"`)).toEqual([code]);
  });

  test("a search's signs are text", async () => {
    expect(await listed('search: "%"')).toEqual([]);
  });

  test("filters by codes, parent, level at any depth, and year", async () => {
    expect(await listed('codes: ["VIL", "N", "NOPE"]')).toEqual(["N", "VIL"]);
    expect(await listed('parent: "N"')).toEqual(["COR", "OLD", "URF", "WEST"]);
    expect(await listed('parent: "N", level: "Province", year: 2019')).toEqual(["COR", "IST", "URF"]);
    const { population } = await api.query('{ population(code: "N") { regions(level: "village") { code level } } }');
    expect(population.regions).toEqual([{ code: "VIL", level: "village" }]);
  });

  test("each revision has an id of its own, and a table's year defaults to the latest", async () => {
    await api.query('mutation { populationUpdate(input: { code: "VIL", level: "hamlet" }) { userErrors { code } } }');
    await api.import("population,sex,year,births\nVIL,female,2019,1");
    const { now, before } = await api.query(
      '{ now: population(code: "VIL") { id level } before: population(code: "VIL", revision: 1) { id } }',
    );
    expect(now.level).toBe("hamlet");
    expect(now.id).not.toBe(before.id);
    const tables = await api.mortality(
      "OLD",
      "FEMALE",
      "a: lifeTable { lifeExpectancy } b: lifeTable(year: 2015) { lifeExpectancy }",
    );
    expect(tables.a).toEqual(tables.b);
  });
});

describe("a ranking", () => {
  test("orders one level, compares each with its parent, and lists those that cannot answer", async () => {
    const ranking = await rank(
      PROVINCES,
      "totalCount rows { population { code } rank againstParent } omitted { code reason { code } }",
    );
    expect(ranking.rows.map((row) => [row.population.code, row.rank, row.againstParent])).toEqual([
      ["IST", 1, "HIGHER"],
      ["URF", 2, "SIMILAR"],
      ["COR", 3, "LOWER"],
    ]);
    expect(ranking.omitted).toEqual([{ code: "OLD", reason: { code: "NO_DATA" } }]);
  });

  test("takes a parent's commonest level, and can be reversed and cut", async () => {
    expect(codesIn(await rank('parent: "N"'))).not.toContain("WEST");
    expect(codesIn(await rank(`${PROVINCES}, lowestFirst: true, first: 1`))).toEqual(["COR"]);
    const { omitted } = await rank('codes: ["N", "NOPE"]', "omitted { code population { code } }");
    expect(omitted).toEqual([{ code: "NOPE", population: null }]);
  });

  test.each([
    "{}",
    "{ poolYears: 3 }",
    "{ closure: CONSTANT_RATE }",
    "{ smoothing: {} }",
    "{ smoothing: { method: SHRINKAGE } }",
  ])("with the options %s has the figure of the population's own table", async (options) => {
    const { rows } = await rank(`codes: ["COR"], options: ${options}, measure: { lifeExpectancy: { age: 65 } }`);
    const { lifeTable } = await api.mortality(
      "COR",
      "FEMALE",
      `lifeTable(options: ${options}) { lifeExpectancy(age: 65) }`,
    );
    expectWithin(rows[0].value, lifeTable.lifeExpectancy, 1e-9);
  });

  test("of death rates has deaths over exposure, and of standardised rates the areas' true ratio", async () => {
    const rates = await rank('codes: ["URF"], measure: { deathRate: { age: 62 } }');
    expectWithin(rates.rows[0].value, Math.round(1e5 * syntheticRate(60, 2019)) / 1e5, 1e-12);
    const { rows } = await rank('codes: ["COR", "IST"], measure: { standardisedRate: {} }');
    expectRelative(rows[0].value / rows[1].value, 1.25 / 0.8, 0.002);
  });

  test("of death rates names the age group, and under smoothing sets one age against the parent's same age", async () => {
    const { warnings } = await rank('codes: ["URF"], measure: { deathRate: { age: 90 } }', "warnings { code message }");
    expect(warnings).toContainEqual({ code: "RATE_OF_AGE_GROUP", message: expect.stringContaining("85+") });
    // URF has the nation's rates.
    for (const age of [60, 64, 85, 95]) {
      const args = `codes: ["URF"], measure: { deathRate: { age: ${age} } }, options: { smoothing: {} }`;
      const [row] = (await rank(args, "rows { value parentValue }")).rows;
      expectRelative(row.value, row.parentValue, 0.02);
    }
  });

  test("of probabilities has an interval without a death, and into the open interval", async () => {
    const dying = async (code, ages) =>
      (
        await rank(
          `codes: ["${code}"], measure: { probabilityOfDying: { ${ages} } }`,
          "rows { value interval { lower upper } }",
        )
      ).rows[0];
    const few = AGES.map(
      (age) =>
        `FEW,female,2019,${age === 85 ? "85+" : age},${age < 50 ? 0 : Math.round(500 * syntheticRate(age, 2019))},500`,
    );
    await api.import(["population,sex,year,age,deaths,exposure", ...few].join("\n"));
    // No death in 500 person-years: Garwood's upper limit is -ln(0.025) deaths.
    const { value, interval } = await dying("FEW", "age: 20, until: 25");
    expectWithin([value, interval.lower, interval.upper], [0, 0, 1 - Math.exp((5 * Math.log(0.025)) / 500)], 1e-6);
    const old = await dying("URF", "age: 60, until: 95");
    expect(old.interval.lower).toBeLessThan(old.value);
    expect(old.interval.upper).toBeGreaterThan(old.value);
  });

  test("of changes is the difference of two years of the trend", async () => {
    const { rows } = await rank('codes: ["IST"], since: 2010');
    const { populationTrends } = await api.query(
      '{ populationTrends(codes: ["IST", "OLD"], sex: FEMALE, years: { from: 2010 }) { series { values { value } } } }',
    );
    const [own, ended] = populationTrends.series.map(({ values }) => values.map(({ value }) => value));
    expectWithin(rows[0].value, own[9] - own[0], 1e-9);
    expect(ended.map((value) => value === null)).toEqual(sequence(2010, 2019).map((year) => year > 2015));
  });

  test("is exported for many populations and years in one table", async () => {
    const parameters = "parent=N&populationLevel=province&sex=FEMALE&from=2018";
    const text = await (await fetch(`${api.server.url}/export/populations.csv?${parameters}`)).text();
    const rows = parse(text, {
      columns: true,
      comment: "#",
      comment_no_infix: true,
      bom: true,
      relax_column_count: true,
    });
    const found = rows.filter((row) => row.population === "IST" && row.year === "2019");
    expectWithin(Number(found[0].value), (await rank('codes: ["IST"]')).rows[0].value, 1e-9);
    expect(rows.filter((row) => row.value).length).toBe(6);
  });
});

describe("a village without a death", () => {
  const TABLE = "lifeExpectancy interval: lifeExpectancyInterval { lower upper } columns { mx }";

  test("gets a smooth table whose interval holds its parent's life expectancy", async () => {
    const { lifeTable } = await api.mortality("VIL", "FEMALE", `lifeTable(options: { smoothing: {} }) { ${TABLE} }`);
    const parent = await api.mortality("COR", "FEMALE", "lifeTable { lifeExpectancy }");
    expect(lifeTable.interval.lower).toBeLessThan(parent.lifeTable.lifeExpectancy);
    expect(lifeTable.interval.upper).toBeGreaterThan(parent.lifeTable.lifeExpectancy);
    expect(lifeTable.columns.mx.every((rate) => rate > 0)).toBe(true);
  });

  test("is refused a standard that does not exist", async () => {
    const error = await api.error(`{ population(code: "VIL") { mortality(sex: FEMALE) {
      lifeTable(options: { smoothing: { standard: "NOPE" } }) { lifeExpectancy } } } }`);
    expect(error.message).toContain("NOPE");
  });
});

test("a region whose rates have fallen slowly follows its parent's trend, when forecast with it", async () => {
  const rows = sequence(2000, 2019).flatMap((year) =>
    AGES.map((age) => [
      "SLOW",
      "female",
      year,
      age === 85 ? "85+" : age,
      syntheticRate(age, year) * 1.018 ** (year - 2000),
    ]),
  );
  await api.import(["population,sex,year,age,mx", ...rows].join("\n"));
  const fallOf = async (code, model) => {
    const rateIn = (year) => `in${year}: lifeTable(year: ${year}) { columns { mx } }`;
    const { forecast } = await api.mortality(
      code,
      "FEMALE",
      `forecast(spec: { to: 2070, models: [${model}] }) { ${rateIn(2040)} ${rateIn(2070)} }`,
    );
    return Math.log(forecast.in2040.columns.mx[13] / forecast.in2070.columns.mx[13]);
  };
  const parent = await fallOf("N", "{ family: CONVERGENCE }");
  expectRelative(await fallOf("SLOW", '{ family: CONVERGENCE, group: ["N"] }'), parent, 0.15);
  expect(await fallOf("SLOW", "{ family: LEE_CARTER }")).toBeLessThan(parent / 2);
});

describe("two chosen causes, each a tenth of the deaths", () => {
  const RATE = 'standardisedRate: { cause: "C34" }';
  const figure = async (measure) =>
    (
      await rank(
        `codes: ["PICK"], measure: { ${measure} }`,
        "rows { value interval { lower upper } warnings { code } }",
      )
    ).rows[0];
  beforeAll(() => {
    const rows = AGES.flatMap((age) => {
      const tenth = Math.ceil(1e4 * syntheticRate(age, 2019));
      return [
        ["all", 10],
        ["C34", 1],
        ["Çok", 1],
      ].map(
        ([cause, tenths]) =>
          `PICK,Ærø Straße,female,2019,${age === 85 ? "85+" : age},${cause},${tenths * tenth},100000`,
      );
    });
    return api.import(["population,name,sex,year,age,cause,deaths,exposure", ...rows].join("\n"));
  });

  test("warn wherever their shares are taken for those of all deaths", async () => {
    const { cause } = await api.mortality(
      "PICK",
      "FEMALE",
      `cause(code: "C34") { deaths { warnings { code } } standardisedRates { warnings { code } }
        probabilityOfDying { warnings { code } } standardisedRate(year: 2019) { warnings { code } } }`,
    );
    for (const { warnings } of [await figure(RATE), ...Object.values(cause).flat()])
      expect(codesOf(warnings)).toContain("INCOMPLETE_REGISTRATION");
  });

  test("can be ranked as recorded, with the same relative error as when they are spread", async () => {
    const [all, spread, recorded] = await Promise.all(
      ["standardisedRate: {}", RATE, 'standardisedRate: { cause: "C34", causes: { unrecorded: OTHER } }'].map(figure),
    );
    expectRelative([spread.value, recorded.value], [all.value / 2, all.value / 10], 1e-9);
    expectRelative(spread.interval.upper / spread.value, recorded.interval.upper / recorded.value, 1e-9);
  });

  test("are not smoothed", async () => {
    const query = `{ ranking(sex: FEMALE, year: 2019, measure: { ${RATE} }, options: { smoothing: {} }) { totalCount } }`;
    expect((await api.error(query)).message).toContain("poolYears");
  });

  test("are found in any letter case, and their population by its name spelt out", async () => {
    const { population } = await api.query('{ population(code: "PICK") { series(cause: "çOK") { cause } } }');
    expect(population.series).toEqual([{ cause: "Çok" }]);
    for (const search of ["aero", "strasse", "Ærø Straße"])
      expect(await listed(`search: "${search}"`)).toEqual(["PICK"]);
  });
});
