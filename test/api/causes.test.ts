import { beforeAll, describe, expect, test } from "vitest";
import { causesCsv, total } from "../support/causes.js";
import { codesOf, expectWithin } from "../support/numbers.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer();
const ages = [0, 40, 60, 80];
const exposure = [1e4, 1e4, 1e4, 1e3];
const CODED = {
  "I21.9": [2, 10, 50, 60],
  I64: [0, 10, 50, 40],
  "C00-C97": [3, 20, 60, 50],
  O72: [5, 0, 0, 0],
  R99: [0, 10, 40, 50],
};

const ask = (code, selection, args = "", sex = "FEMALE") =>
  `{ population(code: "${code}") { mortality(sex: ${sex}) { decrementTable(year: 2020, ${args}) { ${selection} } } } }`;
const decrement = async (...request) => (await api.query(ask(...request))).population.mortality.decrementTable;
const deathsByCode = (causes) =>
  Object.fromEntries(causes.map(({ code, deaths }) => [code, Number(deaths.toFixed(9))]));
const TEXTBOOK = "options: { closure: CONSTANT_RATE }";
const DEATHS = "causes { code deaths }";

beforeAll(() => api.import(causesCsv("ICD", { ages, exposure, causes: CODED })));

describe("reading causes", () => {
  test("a dry run shows the causes that it would store", async () => {
    const { importCreate } = await api.query(
      `mutation ($text: String!) { importCreate(input: { files: [{ name: "a.csv", text: $text }], dryRun: true }) {
        import { populations { mortality(sex: FEMALE) { decrementTable(year: 2020) { ${DEATHS} } } } } } }`,
      { text: causesCsv("DRY", { ages, exposure, causes: { a: [1, 2, 3, 4], b: [1, 1, 1, 9] } }) },
    );
    expect(deathsByCode(importCreate.import.populations[0].mortality.decrementTable.causes)).toEqual({ a: 10, b: 12 });
  });

  test("causes alone give the all-cause deaths, for every analysis", async () => {
    const { observations, years, causeYears } = await api.mortality(
      "ICD",
      "FEMALE",
      "years causeYears observations(year: 2020) { deaths }",
    );
    expect(observations.map((row) => row.deaths)).toEqual([10, 50, 200, 200]);
    expect([years, causeYears]).toEqual([[2020], [2020]]);
  });

  test("codes are grouped by chapter, and found with or without the dot", async () => {
    const table = await decrement(
      "ICD",
      `${DEATHS} a: cause(code: "i219") { deaths } b: cause(code: "I21.9") { deaths } c: cause(code: "I21, I60-I69") { deaths }`,
    );
    expect(deathsByCode(table.causes)).toEqual({ "C00-D48": 133, "I00-I99": 222, "O00-O99": 5, "R00-R99": 100 });
    expectWithin([table.a.deaths, table.b.deaths, table.c.deaths], [122, 122, 222], 1e-9);
  });

  test.each([
    ["C34", "CAUSE_TOO_FINE", /C00-C97/],
    ["I64.1", "CAUSE_TOO_FINE", /I64/],
    ["C50-D48", "CAUSE_TOO_FINE", /C00-C97/],
    ["I99-I00", "INVALID_INPUT", /backwards/],
    ["dropsy", "UNKNOWN_CAUSE", /I00-I99/],
  ])("the code %s is refused, not guessed at", async (code, fault, message) => {
    const error = await api.error(ask("ICD", `cause(code: "${code}") { deaths }`));
    expect(error).toMatchObject({ code: fault, message: expect.stringMatching(message) });
  });

  test("both sexes are the sexes added, and an older revision keeps its causes", async () => {
    await api.import(causesCsv("BOTH", { ages, exposure, causes: { a: [1, 2, 3, 4], b: [1, 1, 1, 9] } }));
    await api.import(causesCsv("BOTH", { ages, exposure, sex: "male", causes: { a: [1, 1, 1, 1], c: [0, 0, 2, 5] } }));
    expect(deathsByCode((await decrement("BOTH", DEATHS, "", "TOTAL")).causes)).toEqual({ a: 14, b: 12, c: 7 });
    await api.import(causesCsv("BOTH", { ages, exposure, causes: { a: [9, 2, 3, 4], b: [1, 1, 1, 9] } }));
    const { population } = await api.query(ask("BOTH", DEATHS).replace('"BOTH"', '"BOTH", revision: 1'));
    expect(deathsByCode(population.mortality.decrementTable.causes)).toEqual({ a: 10, b: 12 });
    expect(deathsByCode((await decrement("BOTH", DEATHS)).causes)).toEqual({ a: 18, b: 12 });
  });

  test("pooled years add their causes", async () => {
    await api.import(causesCsv("POOL", { ages, exposure, year: 2019, causes: { a: [1, 2, 3, 4], b: [1, 1, 1, 9] } }));
    await api.import(causesCsv("POOL", { ages, exposure, causes: { a: [1, 1, 1, 1], b: [0, 0, 2, 5] } }));
    const { causes } = await decrement("POOL", DEATHS, "options: { poolYears: 2 }");
    expect(deathsByCode(causes)).toEqual({ a: 14, b: 19 });
  });

  test("a population without causes says how to get them", async () => {
    await api.import(syntheticCsv("PLAIN", 2020, 2020));
    expect(await api.error(ask("PLAIN", "deaths"))).toMatchObject({
      code: "NO_CAUSE_DATA",
      message: expect.stringContaining("cause column"),
    });
  });
});

describe("imperfect registration", () => {
  const all = [20, 40, 100, 200];

  test("causes that cover part of the deaths serve as shares, or leave the rest as other", async () => {
    await api.import(causesCsv("PART", { ages, exposure, all, causes: { a: [1, 10, 10, 25], b: [4, 10, 40, 75] } }));
    const table = await decrement("PART", `coverage warnings { code } causes { code deaths recordedDeaths }`);
    expect(deathsByCode(table.causes)).toEqual({ a: 94, b: 266 });
    expect([table.coverage, table.causes[0].recordedDeaths]).toEqual([175 / 360, 46]);
    expect(codesOf(table.warnings)).toContain("INCOMPLETE_REGISTRATION");
    const chosen = await decrement("PART", DEATHS, "causes: { unrecorded: OTHER }");
    expect(deathsByCode(chosen.causes)).toEqual({ a: 46, b: 129, other: 185 });
  });

  test("causes in wider age groups lend their shares to every age within", async () => {
    await api.import(causesCsv("WIDE", { ages, exposure, all, causes: {} }));
    await api.import(causesCsv("WIDE", { ages: [0, 60], causes: { a: [15, 30], b: [45, 270] } }));
    const { cause } = await decrement("WIDE", `cause(code: "a") { columns { share deaths } }`);
    expectWithin(cause.columns.share, [0.25, 0.25, 0.1, 0.1], 1e-12);
    expectWithin(cause.columns.deaths, [5, 10, 10, 20], 1e-9);
  });

  test("an age with no recorded cause borrows the nearest age's shares, and says so", async () => {
    await api.import(causesCsv("GAP", { ages, exposure, all, causes: { a: [1, 1, 1, 0], b: [1, 1, 3, 0] } }));
    const { cause, warnings } = await decrement("GAP", `warnings { code } cause(code: "a") { columns { share } }`);
    expect(cause.columns.share).toEqual([0.5, 0.5, 0.25, 0.25]);
    expect(codesOf(warnings)).toContain("CAUSE_SHARES_BORROWED");
  });

  test("ill-defined deaths are reported, and can be spread age by age", async () => {
    const { illDefinedShare, causes } = await decrement(
      "ICD",
      `illDefinedShare ${DEATHS}`,
      "causes: { illDefined: SPREAD }",
    );
    expectWithin(illDefinedShare, 100 / 460, 1e-12);
    expectWithin(deathsByCode(causes)["I00-I99"], 2 + 20 * (50 / 40) + 100 * (200 / 160) + 100 * (200 / 150), 1e-8);
    expectWithin([deathsByCode(causes)["R00-R99"], total(causes, "deaths")], [0, 460], 1e-9);
  });

  test("the last few deaths of a table by single ages do not decide its open interval", async () => {
    const single = Array.from({ length: 101 }, (_, age) => age);
    const people = single.map((age) => 2e4 * Math.exp(-((age / 75) ** 8)));
    const deaths = single.map((age) => people[age] * 5e-5 * Math.exp(0.09 * age));
    const causes = {
      a: deaths.map((d, age) => (age === 100 ? d : d / 2)),
      b: deaths.map((d, age) => (age === 100 ? 0 : d / 2)),
    };
    await api.import(causesCsv("SINGLE", { ages: single, exposure: people, causes }));
    const table = await decrement("SINGLE", `warnings { code } causes { deaths lifeExpectancyGain }`);
    expectWithin(
      table.causes[0].deaths,
      causes.a.reduce((a, b) => a + b),
      1e-6,
    );
    expectWithin(table.causes[0].lifeExpectancyGain, table.causes[1].lifeExpectancyGain, 0.2);
    expect(codesOf(table.warnings)).toContain("CAUSE_SHARES_POOLED");
  });
});

describe("tables and gains", () => {
  test("dying of a cause, of it alone and without it are three probabilities", async () => {
    // With a = 1/2, q = 0.1 in the year from age 50.
    const causes = { a: [30, 10], b: [70, 10] };
    await api.import(causesCsv("THREE", { ages: [50, 51], exposure: [950, 100], causes }));
    const { cause } = await decrement(
      "THREE",
      `cause(code: "a") { rows { qx qxAlone qxRemoved } actingAlone { rows { qx ex } } reduced { lifeTable { rows { qx } } } }`,
      TEXTBOOK,
    );
    expectWithin(Object.values(cause.rows[0]), [0.03, 1 - 0.9 ** 0.3, 1 - 0.9 ** 0.7], 1e-12);
    expectWithin([cause.actingAlone.rows[0].qx, cause.actingAlone.rows[1].ex], [1 - 0.9 ** 0.3, 10], 1e-12);
    expectWithin(cause.reduced.lifeTable.rows[0].qx, 1 - 0.9 ** 0.7, 1e-12);
  });

  test("no reduction, a cause that nobody died of, and an age past a cause all gain exactly nothing", async () => {
    const table = await decrement(
      "ICD",
      `a: cause(code: "I00-I99") { gain: lifeExpectancyGain(reduction: 0) }
       b: cause(code: "X34") { gain: lifeExpectancyGain }
       c: cause(code: "O72") { gain: lifeExpectancyGain(age: 40) }`,
    );
    expect(Object.values(table).map((cause) => cause.gain)).toEqual([0, 0, 0]);
  });

  test("several causes at once are their union, and two cuts of one cause compound", async () => {
    const table = await decrement(
      "ICD",
      `parts: reduced(causes: [{ code: "I21" }, { code: "I64" }]) { lifeExpectancyGain }
       twice: reduced(causes: [{ code: "I00-I99", reduction: 0.5 }, { code: "cardiovascular", reduction: 0.5 }]) { lifeExpectancyGain }
       old: reduced(causes: [{ code: "I00-I99", ages: { from: 80 } }]) { lifeExpectancyGain(age: 80) openIntervalGain(age: 80) }
       cause(code: "I00-I99") { whole: lifeExpectancyGain most: lifeExpectancyGain(reduction: 0.75) }`,
      TEXTBOOK,
    );
    const { parts, twice, old, cause } = table;
    expectWithin([parts.lifeExpectancyGain, twice.lifeExpectancyGain], [cause.whole, cause.most], 1e-12);
    expectWithin(Object.values(old), [5, 5], 1e-12);
  });

  test("removing every death of the open interval is refused", async () => {
    const error = await api.error(ask("ICD", `cause(code: "A00-Z99") { lifeExpectancyGain }`));
    expect(error).toMatchObject({ code: "NO_DEATHS_LEFT", message: expect.stringContaining("80+") });
  });

  test("a reduction given in percent is refused", async () => {
    const error = await api.error(ask("ICD", `cause(code: "I64") { lifeExpectancyGain(reduction: 30) }`));
    expect(error.message).toContain("30% is 0.3");
  });

  test("showing fewer ages changes no gain, and the rows still add up", async () => {
    const selection = "lifeTable { columns { dx } } causes { lifeExpectancyGain columns { dx deaths } }";
    const [full, short] = [
      await decrement("ICD", selection),
      await decrement("ICD", selection, "options: { ages: [0, 60] }"),
    ];
    const [own, shown] = [full, short].map((table) => table.causes[1]);
    const { dx } = own.columns;
    expect(shown.lifeExpectancyGain).toBe(own.lifeExpectancyGain);
    expectWithin([...shown.columns.dx, ...shown.columns.deaths], [dx[0] + dx[1], dx[2] + dx[3], 22, 200], 1e-7);
  });

  test("a projected year keeps the latest shares up to the origin, and says so", async () => {
    await api.import(syntheticCsv("AHEAD"));
    await api.import(causesCsv("AHEAD", { ages: [0], year: 2010, causes: { a: [1], b: [3] } }));
    await api.import(causesCsv("AHEAD", { ages: [0], year: 2018, causes: { a: [1], b: [1] } }));
    const { forecast } = await api.mortality(
      "AHEAD",
      "FEMALE",
      `forecast(spec: { origin: 2015, to: 2030, models: [{ family: LEE_CARTER }] }) {
        decrementTable(year: 2030) { causeYear warnings { code } cause(code: "a") { probabilityOfDying } } }`,
    );
    const { causeYear, warnings, cause } = forecast.decrementTable;
    expectWithin([causeYear, cause.probabilityOfDying], [2010, 0.25], 1e-12);
    expect(codesOf(warnings)).toEqual(expect.arrayContaining(["CAUSE_SHARES_HELD", "LIFE_TABLE_DEATHS"]));
  });
});

describe("years of life lost", () => {
  // Ten deaths at 30.5 years, among 1,000 people of that age.
  const lost = async (options, fields = "total") =>
    (await decrement("LOSS", `cause(code: "a") { yearsOfLifeLost(options: ${options}) { ${fields} } }`)).cause
      .yearsOfLifeLost;
  const STANDARD = "standard: { input: { ages: [0], mx: [0.02] } }";
  beforeAll(() =>
    api.import(
      causesCsv("LOSS", { ages: [30, 31, 80], exposure: [1e3, 1e3, 1e2], causes: { a: [10, 0, 0], b: [30, 0, 9] } }),
    ),
  );

  test.each([
    ["to a limit age", "{ against: { limitAge: 65 } }", 34.5],
    ["within productive ages", "{ against: { limitAge: 75 }, lostAges: { from: 40, to: 59 } }", 20],
    ["discounted", "{ against: { limitAge: 65 }, discountRate: 0.03 }", (1 - Math.exp(-0.03 * 34.5)) / 0.03],
    ["against a standard table", `{ against: { ${STANDARD} } }`, 50],
    [
      "of a standard table before 65",
      `{ against: { ${STANDARD} }, lostAges: { to: 64 } }`,
      50 * (1 - Math.exp(-0.02 * 34.5)),
    ],
  ])("years %s follow the closed form", async (_, options, years) => {
    expectWithin((await lost(options)).total, 10 * years, 1e-9);
  });

  test("the share, the mean and the rate count only the ages below the limit", async () => {
    const figures = await lost("{ against: { limitAge: 65 } }", "share perDeath crudeRate");
    expectWithin(Object.values(figures), [0.25, 34.5, 345 / 2000], 1e-12);
  });

  test("the standardised rate weighs each age's years by the standard population", async () => {
    const causes = { a: [10, 20, 5], b: [1, 1, 5] };
    await api.import(causesCsv("WEIGHED", { ages: [5, 10, 15], exposure: [1e3, 4e3, 1e2], causes }));
    const { cause } = await decrement(
      "WEIGHED",
      `cause(code: "a") { yearsOfLifeLost(options: { against: { limitAge: 15 } }) { standardisedRate(standard: EUROPE_2013) { value } } }`,
    );
    // The European standard has equal numbers at 5-9 and 10-14.
    expectWithin(cause.yearsOfLifeLost.standardisedRate.value, ((10 * 7.5) / 1e3 + (20 * 2.5) / 4e3) / 2, 1e-12);
  });

  test("a model table can be the standard", async () => {
    const standard = "{ sex: FEMALE, level: { lifeExpectancy: 80 } }";
    const { modelLifeTable } = await api.query(`{ modelLifeTable(input: ${standard}) { lifeExpectancy(age: 30) } }`);
    const { perDeath } = await lost(
      `{ weights: TORUN, against: { standard: { modelTable: ${standard} } } }`,
      "perDeath",
    );
    expectWithin(perDeath, modelLifeTable.lifeExpectancy, 1e-9);
  });

  test.each([
    ["{ against: { limitAge: 120 } }", ["options", "against", "limitAge"]],
    ["{ discountRate: 3 }", ["options", "discountRate"]],
    ["{ ages: { to: 10 } }", ["options", "ages"]],
  ])("%s is refused at its field", async (options, field) => {
    const error = await api.error(ask("LOSS", `yearsOfLifeLost(options: ${options}) { total }`));
    expect(error).toMatchObject({ code: "INVALID_INPUT", field });
  });
});

describe("decompositions", () => {
  const compare = (from, to, selection) => {
    const ref = (code) => `{ stored: { population: "${code}", sex: FEMALE, year: 2020 } }`;
    return `{ decomposition(from: ${ref(from)}, to: ${ref(to)}) { ${selection} } }`;
  };

  test("causes that trade places cancel, and each gets its own part", async () => {
    await api.import(causesCsv("ONE", { ages: [0], exposure: [1e3], causes: { a: [12], b: [8] } }));
    await api.import(causesCsv("TWO", { ages: [0], exposure: [1e3], causes: { a: [11], b: [9] } }));
    const { decomposition } = await api.query(compare("ONE", "TWO", "difference byCause { causes { contribution } }"));
    // The derivative of 1 / m is -1 / m².
    const parts = decomposition.byCause.causes.map((cause) => cause.contribution);
    expectWithin([decomposition.difference, ...parts], [0, 2.5, -2.5], 1e-9);
  });

  test("tables with no cause in common split by age alone", async () => {
    const { data, errors } = await api.request(compare("ICD", "ONE", "byAge { age } byCause { causes { code } }"));
    expect(data.decomposition).toEqual({ byAge: [{ age: 0 }], byCause: null });
    expect(errors[0].extensions.code).toBe("CAUSES_DIFFER");
  });
});

describe("cause lists", () => {
  const mutation = (name) =>
    `mutation ($input: CauseListInput!) { payload: ${name}(input: $input) { causeList { code } userErrors { code field } } }`;
  const save = async (name, code, groups) => {
    const input = { code, groups: Object.entries(groups).map(([group, members]) => ({ code: group, members })) };
    return (await api.query(mutation(name), { input })).payload.userErrors;
  };

  test("a stored list groups the data, leaves the rest as other, and can be changed and deleted", async () => {
    const grouped = async () => deathsByCode((await decrement("ICD", DEATHS, `causes: { list: "mine" }`)).causes);
    expect(await save("causeListCreate", "mine", { heart: ["I20-I25"], stroke: ["i60-i69"] })).toEqual([]);
    expect(await grouped()).toEqual({ heart: 122, stroke: 100, other: 238 });
    expect(codesOf(await save("causeListCreate", "mine", { all: ["I00-I99"] }))).toEqual(["NAME_TAKEN"]);
    expect(await save("causeListUpdate", "mine", { both: ["I20-I25", "I64"] })).toEqual([]);
    expect(await grouped()).toEqual({ both: 222, other: 238 });
    await api.query(`mutation { causeListDelete(code: "mine") { userErrors { code } } }`);
    expect((await api.error(ask("ICD", "deaths", `causes: { list: "mine" }`))).code).toBe("NOT_FOUND");
  });

  test("a list may group the data's own labels", async () => {
    await api.import(causesCsv("OWN", { ages: [0], exposure: [1e3], causes: { Ague: [1], Plague: [2], Teeth: [4] } }));
    await save("causeListCreate", "bills", { fevers: ["ague", "plague"] });
    const { causes } = await decrement("OWN", DEATHS, `causes: { list: "bills" }`);
    expect(deathsByCode(causes)).toEqual({ fevers: 3, other: 4 });
    expect(codesOf((await api.query("{ causeLists { code } }")).causeLists)).toContain("bills");
  });

  test.each([
    ["ranges that overlap", { a: ["I00-I25"], b: ["J00", "I21.9"] }, ["1", "members", "1"]],
    ["one label twice", { a: ["Ague"], b: ["ague"] }, ["1", "members", "0"]],
    ["a group called other", { other: ["I21"] }, ["0", "code"]],
    ["an empty group", { a: [] }, ["0", "members"]],
  ])("%s: refused at the field", async (_, groups, path) => {
    const field = ["input", "groups", ...path];
    expect(await save("causeListCreate", "bad", groups)).toEqual([{ code: "INVALID_INPUT", field }]);
  });

  test("only an admin changes lists, and never a built-in one", async () => {
    const { keyCreate } = await api.query(`mutation { keyCreate(input: { name: "a", role: ANALYST }) { secret } }`);
    const input = { code: "x", groups: [{ code: "a", members: ["I21"] }] };
    for (const name of ["causeListCreate", "causeListUpdate"]) {
      expect((await api.error(mutation(name), { input }, keyCreate.secret)).code).toBe("FORBIDDEN");
    }
    const remove = `mutation { causeListDelete(code: "bills") { causeList { code } } }`;
    expect((await api.error(remove, {}, keyCreate.secret)).code).toBe("FORBIDDEN");
    expect(codesOf(await save("causeListUpdate", "torun", { a: ["I21"] }))).toEqual(["INVALID_INPUT"]);
  });
});
