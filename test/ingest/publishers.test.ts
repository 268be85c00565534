// The expected values are those of the files' README, or the publishers' own totals.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { totalOf } from "../../src/demography/core/series-sums.js";
import { spansOf } from "../../src/ingest/labels/causes.js";
import { sum } from "../../src/numerics/arrays.js";
import { codesOf } from "../support/numbers.js";
import { read } from "../support/read-files.js";
import { dataText, describeWithData } from "../support/reference-data.js";
import { dataPath } from "../support/reference-folder.js";

const readPath = (path, options = {}) => read(readFileSync(dataPath(`files/${path}`)), { name: path, ...options });

function open(path, options = {}) {
  const { populations, faults, warnings } = readPath(path, options);
  expect(faults).toEqual([]);
  const all = (wanted, code = populations[0].code) =>
    populations
      .find((each) => each.code === code)
      .series.filter((series) =>
        Object.entries(wanted).every(([key, value]) =>
          typeof value === "function" ? value(series[key]) : series[key] === value,
        ),
      );
  return {
    populations,
    warnings,
    all,
    one: (sex, year, code?, more = {}) => all({ sex, year, cause: null, ...more }, code)[0],
    total: (wanted, code?) => sum(all({ cause: null, ...wanted }, code).map(totalOf)),
  };
}

describeWithData("the Human Mortality Database", () => {
  test.each([
    ["australia/Deaths_1x1", "DEATHS", 2019, 164_784.92, 419],
    ["australia/Exposures_1x1", "EXPOSURE", 2019, 25_326_653.53, 146_241.69],
    ["australia/Population", "POPULATION", 2019, 25_151_264.28, 146_708.04],
    ["belgium/Exposures_1x1", "EXPOSURE", 2019, 11_459_675.29, 57_886.49],
    ["belgium/Population", "POPULATION", 2019, 11_455_518.91, 57_925],
    ["canada/Deaths_5x1", "DEATHS", 2010, 240_075, 839],
    ["france/Deaths_1x1", "DEATHS", 2019, 599_408.02, 1097],
    ["france/Exposures_1x1", "EXPOSURE", 2019, 65_166_385.74, 330_494.81],
    ["spain/Exposures_1x1", "EXPOSURE", 2010, 46_571_280.91, 234_676.28],
    ["usa-no-title/Deaths_1x1", "DEATHS", 2019, 2_854_837.89, 9248.3],
    ["usa-no-title/Population", "POPULATION", 2019, 327_139_907.35, 1_856_137.04],
  ])("%s gives its counts", (path, measure, year, total, infants) => {
    const file = open(`hmd/${path}.txt`, { population: "X" });
    expect(file.total({ sex: "TOTAL", year, measure })).toBeCloseTo(total, 2);
    expect(file.one("FEMALE", year).values[0]).toBe(infants);
  });

  test.each([
    ["australia/Mx_1x1", 2019, 0.002865, 0.003596],
    ["canada/Mx_5x1", 2010, 0.004561, 0.00549],
    ["france/Mx_1x1", 2019, 0.003319, 0.004157],
    ["spain/Mx_1x1", 2010, 0.003038, 0.003265],
  ])("%s gives its rates", (path, year, female, male) => {
    const file = open(`hmd/${path}.txt`);
    expect(["FEMALE", "MALE"].map((sex) => file.one(sex, year, undefined, { measure: "RATE" }).values[0])).toEqual([
      female,
      male,
    ]);
  });

  test("a change of territory gives two counts for one new year", () => {
    const file = open("hmd/belgium/Population.txt");
    expect(file.one("FEMALE", 2010, "Belgium", { countDate: "YEAR_END" }).values[0]).toBe(63_256);
    expect(file.one("FEMALE", 2011).values[0]).toBe(63_694);
  });
});

describeWithData("TÜİK", () => {
  test("its deaths keep unknown ages, and rows left out are zeros", () => {
    const file = open("tuik-tidy/deaths.csv.gz");
    expect([2009, 2019, 2021, 2023, 2025].map((year) => file.total({ year }, "TR"))).toEqual([
      369_703, 436_624, 566_745, 526_534, 491_684,
    ]);
    expect([2022, 2023, 2024].map((year) => file.total({ year }, "TR-31"))).toEqual([8719, 27_658, 8145]);
    expect(sum(file.all({ year: 2009 }, "TR").map((series) => series.unknownAge))).toBe(963);
    const { ages, values } = file.one("FEMALE", 2024, "TR-69");
    expect(ages.filter((_, i) => values[i] === 0)).toEqual([5, 15, 35]);
    expect(file.populations.filter((each) => each.parentCode === "TR")).toHaveLength(81);
  });

  test("its population needs its date, and its births need nothing", () => {
    const file = open("tuik-tidy/population-age1.csv.gz", { countDate: "YEAR_END", only: ["TR"] });
    expect([2007, 2023, 2025].map((year) => file.total({ year }))).toEqual([70_586_256, 85_372_377, 86_092_168]);
    const births = open("tuik-tidy/births.csv.gz");
    expect([2023, 2024].map((year) => births.total({ year, measure: "BIRTHS" }, "TR"))).toEqual([963_075, 940_273]);
  });

  test("its workbook's years and provinces carry down", () => {
    const file = open("tuik-xls/il-tek-yas-cinsiyet-nufus.xls.gz", { countDate: "YEAR_END" });
    expect(file.total({ year: 2025, sex: "TOTAL" }, "Toplam-Total")).toBe(86_092_168);
    expect(file.one("MALE", 2025, "Toplam-Total").values[0]).toBe(446_676);
    expect(file.total({ year: 2025, sex: "TOTAL" }, "Adana")).toBe(2_283_609);
    expect(file.populations[1]).toMatchObject({ code: "Adana", parentCode: "Toplam-Total" });
    expect(file.warnings).toEqual([]);
  });
});

describeWithData("WHO", () => {
  test("Türkiye's causes add up to all causes", () => {
    const file = open("who/Morticd10_turkiye_2021-2023.csv");
    const ofCause = (year, start) => file.total({ year, cause: (cause) => cause?.startsWith(start) });
    expect([2021, 2023].flatMap((year) => ["MALE", "FEMALE"].map((sex) => file.total({ year, sex })))).toEqual([
      309_322, 257_163, 283_641, 242_173,
    ]);
    expect([ofCause(2021, "U07"), ofCause(2023, "X34"), ofCause(2023, "I"), ofCause(2023, "")]).toEqual([
      65_366,
      46_003,
      173_944,
      283_641 + 242_173,
    ]);
  });

  test("every age format is read, the condensed list's leaves add up, and unknown sex is in the total", () => {
    const file = open("who/Morticd10_mixed_formats.csv");
    expect(file.one("MALE", 2021, "1400")).toMatchObject({ ages: [0, 1, 5, 15, 25, 35, 45, 55, 65, 75], end: null });
    expect([file.total({ sex: "MALE", year: 2021 }, "1400"), file.one("MALE", 2021, "1400").values[0]]).toEqual([
      481, 8,
    ]);
    expect(file.total({ sex: "MALE", year: 2021, cause: Boolean }, "1400")).toBe(481);
    const [female, male, total] = ["FEMALE", "MALE", "TOTAL"].map((sex) => file.total({ sex, year: 2022 }, "5195"));
    expect(total).toBe(female + male + 1);
    expect(file.populations.map((each) => each.code)).toContain("3283-A30");
    expect(codesOf(file.warnings)).toEqual(["SERIES_WITHOUT_AGES", "UNKNOWN_SEX"]);
  });

  test("its population is of mid-year, and its codes have names", () => {
    const file = open("who/pop.csv", { only: ["3400"] });
    expect(["MALE", "FEMALE"].map((sex) => file.total({ sex, year: 2023, countDate: "MID_YEAR" }))).toEqual([
      42_719_091.5, 42_606_873.5,
    ]);
    expect(open("who/country_codes.csv", { only: ["3400"] }).populations).toMatchObject([
      { code: "3400", name: "Turkey" },
    ]);
  });
});

describeWithData("other publishers", () => {
  test("the Human Cause-of-Death Database's overlapping ages count once", () => {
    const deaths = open("hcd/USA_d_short_idr.csv");
    expect(deaths.total({ sex: "TOTAL", year: 2018 })).toBeCloseTo(2_839_205, 0);
    expect(deaths.total({ sex: "TOTAL", year: 2018, cause: Boolean })).toBeCloseTo(2_839_205.01, 0);
    expect(deaths.total({ sex: "MALE", year: 1979 })).toBeCloseTo(1_044_958, 0);
    const exposure = open("hcd/USA_e.csv");
    expect(exposure.total({ sex: "TOTAL", year: 2018, measure: "EXPOSURE" })).toBeCloseTo(326_628_119.6, 0);
    expect(exposure.one("MALE", 1979).values[0]).toBe(1_761_646.9);
  });

  test("CDC WONDER's population is exposure, and missing where it is not applicable", () => {
    const file = open("cdc-wonder/us_annual_deaths.txt");
    const [deaths, exposure] = ["DEATHS", "EXPOSURE"].map(
      (measure) => file.one("FEMALE", 2015, "USA", { measure }).values,
    );
    expect([file.total({ year: 2019, measure: "DEATHS" }), deaths[0], exposure[0], exposure[85]]).toEqual([
      2_854_691,
      10_447,
      1_942_904,
      NaN,
    ]);
  });

  test("CDC WONDER's nested causes are stored without overlap, under the period's middle year", () => {
    const causes = open("cdc-wonder/cod113-gender-5yr.txt").all({ sex: "FEMALE", year: 2009, measure: "DEATHS" });
    const spans = causes.flatMap(({ cause }) => spansOf(cause) ?? []).sort((a, b) => a[0] - b[0]);
    expect(spans.filter(([from], i) => i > 0 && from < spans[i - 1][1])).toEqual([]);
    expect(causes.find(({ cause }) => cause === "A01-A02").values.slice(0, 2)).toEqual([25, NaN]);
  });

  test("Eurostat's open age moves from year to year", () => {
    const file = open("eurostat/demo_pjan_labels.sdmx.csv", { only: ["Türkiye"] });
    const top = (year) => file.all({ year }).map(({ ages, values, end }) => [ages.at(-1), end, values.at(-1)])[0];
    expect([top(2019), top(2020), top(2022)[1]]).toEqual([[90, null, 174_875], [100, null, 5567], 100]);
    expect([2022, 2024].map((year) => file.total({ year, countDate: "YEAR_START" }))).toEqual([84_674_414, 85_372_377]);
    expect(file.warnings).toMatchObject([{ code: "TOTAL_MISMATCH", message: expect.stringContaining("84680273") }]);
  });

  test("Eurostat's two totals by residence are never added", () => {
    const file = open("eurostat/hlth_cd_aro_resaved.csv", { columns: [{ column: "resid", keep: "TOT_IN" }] });
    const mental = { sex: "FEMALE", year: 2016, cause: (cause) => cause?.startsWith("F") };
    expect(sum(file.all(mental, "AT").map(({ values }) => values.at(-1)))).toBe(1089);
  });

  test.each([
    ["AT", 1164],
    ["TR", 287],
  ])("Eurostat's total of mental disorders in %s, %i, is checked against its ages", (code, total) => {
    // Only with its missing ages filled in is there a sum to check.
    const [header, ...rows] = dataText("files/eurostat/hlth_cd_aro_resaved.csv").split("\n");
    const own = rows.filter((row) => row.startsWith("A,NR,F,") && row.includes(`,F,TOT_IN,${code},`));
    const { warnings } = read([header, ...own].join("\n").replaceAll(":", "0"), { name: "hlth_cd_aro.csv" });
    expect(warnings.find((warning) => warning.code === "TOTAL_MISMATCH").message).toContain(
      `of 2016 ("F00-F99") in "${code}", the total is given as ${total},`,
    );
  });

  test("Eurostat's workbook has a sheet for each age", () => {
    const file = open("eurostat/demo_pjan_databrowser.xlsx");
    expect([2014, 2023].map((year) => file.one("FEMALE", year, "Belgium").values[0])).toEqual([60_420, 66_937]);
    expect(file.one("FEMALE", 2014)).toMatchObject({ countDate: "YEAR_START", ages: { 0: 15, length: 30 } });
  });

  test.each([
    ["F", "FEMALE", 0.00940251, 0.47152137],
    ["M", "MALE", 0.01092243, 0.63241075],
  ])("the UN's mx%s is modelled, and stored under each period's middle year", (letter, sex, first, last) => {
    expect(open(`un-wpp/wpp2024_mx${letter}5_turkiye.txt`).one(sex, 2017, "792")).toMatchObject({
      modelled: true,
      end: null,
      values: { 0: first, 21: last },
    });
  });

  test("the ONS's tables end at 101", () => {
    const male = open("ons/nationallifetables3yearuk.xlsx").one("MALE", 2018, "United Kingdom");
    expect(male).toMatchObject({ measure: "RATE", end: 101, values: { 0: 0.004276 } });
  });

  test.each([
    ["tuik-medas/pivot-literacy.csv", "literacy"],
    ["tuik-tidy/life-expectancy.csv.gz", "life expectancies"],
    ["tuik-tidy/infant-mortality.csv.gz", "no ages"],
    ["tuik-xls/olum-nedenleri-il.xls", "ages"],
    ["eurostat/demo_mlexpec.tsv", "life expectancies"],
    ["eurostat/demo_pjan_totals.tsv", "all ages together"],
    ["un-wpp/wpp2024_e0F_turkiye.txt", "life expectancies"],
  ])("%s is refused with the reason", (path, reason) => {
    expect(readPath(path).faults).toMatchObject([
      { code: "UNSUPPORTED_DATA", message: expect.stringContaining(reason) },
    ]);
  });
});
