import { readFileSync } from "node:fs";
import { beforeAll, describe, expect, test } from "vitest";
import { sequence } from "../../src/numerics/arrays.js";
import { expectRelative, expectWithin } from "../support/numbers.js";
import { scenariosOf } from "../support/scenarios.js";
import { useServer } from "../support/server.js";
import { syntheticCsv } from "../support/synthetic.js";

const api = useServer();
const scenarios = scenariosOf(api);
const SYN = { population: "SYN", forecast: { to: 2040 } };

/** The death rates of some years, each by age. A constant rate keeps the open interval one rate, like any other. */
async function ratesOf(definition, years, sex = "FEMALE") {
  const tables = years.map((year) => `y${year}: lifeTable(year: ${year}) { columns { mx } }`);
  const { mortality } = await scenarios.preview(
    { options: { closure: "CONSTANT_RATE" }, ...definition },
    `mortality(sex: ${sex}) { ${tables.join(" ")} }`,
  );
  return years.map((year) => mortality[`y${year}`].columns.mx);
}

/** What the adjustments multiply the rate of ages 65-69 by in each year. */
async function factorsOf(adjustments, years, sex?, base = SYN) {
  const [plain, adjusted] = [await ratesOf(base, years, sex), await ratesOf({ ...base, adjustments }, years, sex)];
  return years.map((_, t) => adjusted[t][14] / plain[t][14]);
}

const expectancyOf = async (definition, sex, year, age = 0) =>
  (
    await scenarios.preview(
      definition,
      `mortality(sex: ${sex}) { lifeTable(year: ${year}) { lifeExpectancy(age: ${age}) } }`,
    )
  ).mortality.lifeTable.lifeExpectancy;

beforeAll(async () => {
  await api.import(syntheticCsv("SYN"));
  await api.import("population,sex,year,age,mx\nFLAT,total,2000,0+,0.02");
});

test("a scale multiplies the rates of its ages in the projected years, and no others", async () => {
  const adjustments = [{ scale: { factor: 0.8, ages: { from: 65 } } }];
  const [plain, scaled] = [await ratesOf(SYN, [2019, 2030]), await ratesOf({ ...SYN, adjustments }, [2019, 2030])];
  const expected = plain[1].map((rate, i) => (i >= 14 ? 0.8 * rate : rate));
  expectRelative(scaled[1], expected, 1e-12);
  expect(scaled[0]).toEqual(plain[0]);
});

test("halving a constant rate doubles life expectancy in an observed year", async () => {
  const halved = { population: "FLAT", adjustments: [{ scale: { factor: 0.5 } }] };
  expectWithin(await expectancyOf(halved, "TOTAL", 2000), 100, 1e-12);
});

test("a phased scale moves by the same percentage each year, holds, and ends with its years", async () => {
  const scale = { factor: 0.729, years: { from: 2025, to: 2028 }, fullBy: 2027 };
  expectRelative(await factorsOf([{ scale }], sequence(2024, 2029)), [1, 0.9, 0.81, 0.729, 0.729, 1], 1e-12);
});

test("a shock holds for its duration, and its excess then halves with each half-life", async () => {
  const shock = { factor: 1.4, year: 2025, duration: 2, halfLife: 2 };
  expectRelative(await factorsOf([{ shock }], [2024, 2025, 2026, 2028, 2030]), [1, 1.4, 1.4, 1.2, 1.1], 1e-12);
  expectRelative(await factorsOf([{ shock: { ...shock, halfLife: 0 } }], [2026, 2027]), [1.4, 1], 1e-12);
});

test("a convergence blends the forecast's improvement into the long-term one, overriding what came before", async () => {
  const converge = { improvement: 0.005, years: { from: 2025 }, fullBy: 2026 };
  const adjustments = [{ scale: { factor: 0.5, years: { from: 2035 } } }, { converge }];
  const years = [2024, 2025, 2034, 2035];
  const [plain, rates] = [await ratesOf(SYN, years), await ratesOf({ ...SYN, adjustments }, years)];
  const change = (by, t) => by[t].map((rate, x) => rate / by[t - 1][x]);
  expectRelative(rates[0], plain[0], 1e-12);
  expectRelative(
    change(rates, 1),
    change(plain, 1).map((own) => Math.sqrt(own * 0.995)),
    1e-12,
  );
  expectRelative(
    change(rates, 3),
    rates[0].map(() => 0.995),
    1e-12,
  );
});

test("a convergence that began before the origin leaves the past alone, and goes on with its phasing", async () => {
  const adjustments = [{ converge: { improvement: 0.005, years: { from: 2018 }, fullBy: 2021 } }];
  const [plain, rates] = [await ratesOf(SYN, [2019]), await ratesOf({ ...SYN, adjustments }, [2019, 2020, 2021])];
  expect(rates[0]).toEqual(plain[0]);
  expectRelative(rates[2][14] / rates[1][14], 0.995, 1e-12);
});

test("a target is reached in its year, given the adjustments before it", async () => {
  const target = { lifeExpectancy: 21, age: 65, year: 2035, ages: { from: 70 } };
  const definition = { ...SYN, adjustments: [{ shock: { factor: 1.3, year: 2034 } }, { target }] };
  for (const sex of ["FEMALE", "MALE", "TOTAL"]) expectWithin(await expectancyOf(definition, sex, 2035, 65), 21, 1e-9);
});

test("a target's factor on a constant rate is the ratio of the life expectancies", async () => {
  const definition = { population: "FLAT", adjustments: [{ target: { lifeExpectancy: 80, year: 2000 } }] };
  const { appliedAdjustments } = await scenarios.preview(definition, "appliedAdjustments(sex: TOTAL) { solvedFactor }");
  expectWithin(appliedAdjustments[0].solvedFactor, 50 / 80, 1e-11);
});

test("an adjustment of men spares women, and reaches both sexes by men's share of deaths", async () => {
  const adjustments = [{ scale: { factor: 0.5, sex: "MALE" } }];
  for (const [base, year] of [
    [SYN, 2030],
    [{ population: "SYN" }, 2005],
  ]) {
    const factors = await Promise.all(
      ["FEMALE", "MALE", "TOTAL"].map((sex) => factorsOf(adjustments, [year], sex, base)),
    );
    // Men have 1.5 of every 2.5 deaths.
    expectRelative(factors.flat(), [1, 0.5, 1 - 0.5 * 0.6], 1e-12);
  }
});

test("an adjustment that reaches the past, or no age of the table, says so", async () => {
  const adjustments = [{ shock: { factor: 2, year: 2018 } }, { scale: { factor: 2, ages: { from: 140 } } }];
  const { warnings } = await scenarios.preview({ ...SYN, adjustments }, "warnings { code }");
  expect(warnings).toEqual([{ code: "OBSERVED_YEARS_ADJUSTED" }, { code: "NO_EFFECT" }]);
});

describe("reducing a cause", () => {
  const TR = { population: "TR-CAUSES" };
  const cut = (cause, reduction, rest = {}) => ({ reduceCause: { cause, reduction, ...rest } });
  beforeAll(async () => {
    const folder = "examples/data/turkiye-causes/";
    const { files, ...options } = JSON.parse(readFileSync(`${folder}import.json`, "utf8"));
    await api.import(
      files.map((file) => ({ ...file, text: readFileSync(folder + file.name, "utf8") })),
      options,
    );
  });

  test.each([
    ["MALE", 2000],
    ["FEMALE", 2008],
    ["TOTAL", 2008],
  ])("in an observed year it gains what the decrement table says: %s %i", async (sex, year) => {
    const { decrementTable } = await api.mortality(
      TR.population,
      sex,
      `decrementTable(year: ${year}) { lifeTable { lifeExpectancy } cause(code: "cardiovascular") { lifeExpectancyGain(reduction: 0.3) } }`,
    );
    const reduced = await expectancyOf({ ...TR, adjustments: [cut("cardiovascular", 0.3)] }, sex, year);
    expectWithin(reduced - decrementTable.lifeTable.lifeExpectancy, decrementTable.cause.lifeExpectancyGain, 1e-12);
  });

  test("70% fewer cardiovascular deaths gain men of 2000 the 5.51 years of Torun (2014)", async () => {
    const hers = { ...TR, options: { a0: "COALE_DEMENY", closure: "CONSTANT_RATE" } };
    const adjustments = [cut("cardiovascular", 0.7, { causes: { graduation: "PRESTON" } })];
    const reduced = await expectancyOf({ ...hers, adjustments }, "MALE", 2000);
    expectWithin(reduced - (await expectancyOf(hers, "MALE", 2000)), 5.51, 0.006);
  });

  test("different causes add up, and one cause twice compounds", async () => {
    const stated = (cause, share) => cut(cause, 0.5, { shares: { byAge: [{ age: 0, share }] } });
    const adjustments = [stated("a", 0.4), stated("b", 0.2), stated("a", 0.4)];
    expectWithin(await expectancyOf({ population: "FLAT", adjustments }, "TOTAL", 2000), 50 / (1 - 0.3 - 0.1), 1e-10);
  });

  test("inside a forecast it states the shares that it holds, and shows in the decrement table", async () => {
    const definition = { ...TR, forecast: { to: 2020 }, adjustments: [cut("cardiovascular", 1)] };
    const { appliedAdjustments, mortality } = await scenarios.preview(
      definition,
      `appliedAdjustments(sex: MALE) { description causeShares { year } } mortality(sex: MALE) {
        before: decrementTable(year: 2008) { cause(code: "cardiovascular") { probabilityOfDying } }
        after: decrementTable(year: 2020) { cause(code: "cardiovascular") { probabilityOfDying } } }`,
    );
    expect(appliedAdjustments).toEqual([
      { description: expect.stringContaining("as in 2008"), causeShares: [{ year: 2008 }] },
    ]);
    expect(mortality.before.cause.probabilityOfDying).toBeGreaterThan(0.3);
    expect(mortality.after.cause.probabilityOfDying).toBe(0);
  });

  test("a comparison's parts by age and by cause add up, and fall on the reduced cause", async () => {
    await scenarios.create({ ...TR, name: "observed" });
    await scenarios.create({ ...TR, name: "reduced", adjustments: [cut("cardiovascular", 0.3)] });
    const { decomposition, lifeExpectancy } = await scenarios.compare(
      ["observed", "reduced"],
      `lifeExpectancy(sex: MALE, years: { from: 2008 }) { differences { value } }
      decomposition(sex: MALE, year: 2008) { decomposition { byAge { contribution } byCause { causes { code contribution } } } }`,
    );
    const [{ value: difference }] = lifeExpectancy[1].differences;
    const { byAge, byCause } = decomposition[1].decomposition;
    const total = (parts) => parts.reduce((sum, part) => sum + part.contribution, 0);
    expectWithin([total(byAge), total(byCause.causes)], [difference, difference], 1e-10);
    // In five-year groups, those who are spared also change the other causes' rates a little.
    expectRelative(byCause.causes.find(({ code }) => code === "cardiovascular").contribution, difference, 0.05);
  });

  test.each([
    [[cut("boredom", 0.5)], ["0", "reduceCause", "cause"]],
    [[cut("cardiovascular", 0.5, { shares: { year: 2004 } })], ["0", "reduceCause", "shares", "year"]],
    [[cut("cardiovascular", 0.5, { causes: { list: "none" } })], ["0", "reduceCause", "causes", "list"]],
    [[cut("all", 1, { shares: { byAge: [{ age: 0, share: 1 }] } })], []],
  ])("%j is refused at its field", async (adjustments, field) => {
    const { userErrors } = await scenarios.tryCreate({ ...TR, name: "bad", adjustments });
    expect(userErrors).toMatchObject([{ field: ["input", "adjustments", ...field] }]);
  });

  test("causes that share deaths are refused, unless their ages are apart", async () => {
    const rows = [
      ["", 30],
      ["I21", 10],
      ["I64", 10],
      ["C34", 10],
    ].map(([cause, deaths]) => `ICD,total,2000,0+,${cause},${deaths},1000`);
    await api.import(["population,sex,year,age,cause,deaths,exposure", ...rows].join("\n"));
    const create = (first, second) =>
      scenarios.tryCreate({
        name: "overlap",
        population: "ICD",
        adjustments: [cut("I00-I99", 0.5, first), cut("I21", 0.5, second)],
      });
    expect((await create({}, {})).userErrors).toMatchObject([
      { field: ["input", "adjustments", "1", "reduceCause", "cause"] },
    ]);
    expect((await create({ ages: { to: 64 } }, { ages: { from: 65 } })).userErrors).toEqual([]);
  });
});
