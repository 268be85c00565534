// The layouts are the publishers'; the figures are made up.
import { expect, test } from "vitest";
import { sum } from "../../src/numerics/arrays.js";
import { codesOf } from "../support/numbers.js";
import { faultOf, find, read, seriesOf } from "../support/read-files.js";

const totals = (series) => Object.fromEntries(series.map(({ cause, values }) => [cause ?? "all", sum(values)]));

test.each([
  ["numbers", ["0", "1", "7"]],
  ["lettered numbers", ["S000", "S001", "S007"]],
])("HCD's %s are its short list, and no injuries", (_, [all, infections, heart]) => {
  const text = `country,year,sex,list,agf,cause,total,d0,d1,d5p
XYZ,2010,1,short,1,${all},111,10,1,100
XYZ,2010,1,short,1,${infections},31,10,1,20
XYZ,2010,1,short,1,${heart},80,0,0,80`;
  expect(totals(seriesOf(text))).toEqual({
    all: 111,
    "1: Infectious diseases (HCD)": 31,
    "7: Heart diseases (HCD)": 80,
  });
});

test("Eurostat's two totals and its overlapping liver diseases count each death once", () => {
  const deaths = { TOTAL: 100, "A-R_V-Y": 90, K: 30, K70_K73_K74: 12, "K72-K75": 9, I: 60, U071: 10 };
  const rows = Object.entries(deaths).flatMap(([cause, count]) =>
    ["Y_LT65", "Y_GE65"].map((age) => `A,NR,F,${age},${cause},TOT_IN,AT\t${count}`),
  );
  const text = ["freq,unit,sex,age,icd10,resid,geo\\TIME_PERIOD\t2021", ...rows].join("\n");
  const { populations, warnings, faults } = read(text, { name: "hlth_cd_aro.tsv" });
  expect(faults).toEqual([]);
  const { all, ...causes } = totals(populations[0].series);
  expect([all, sum(Object.values(causes))]).toEqual([200, 200]);
  expect(causes["K70,K73,K74"] ?? causes["K70,K73-K74"]).toBe(24);
  expect(codesOf(warnings)).toContain("CAUSES_SKIPPED");
});

const wonder = (years) =>
  [
    '"Notes"\t"Year"\t"Year Code"\t"Ten-Year Age Groups"\t"Ten-Year Age Groups Code"\tDeaths\tPopulation',
    ...years.flatMap((year) => [
      `\t"${year}"\t"${year.slice(0, 4)}"\t"< 1 year"\t"1"\t20\t4000`,
      `\t"${year}"\t"${year.slice(0, 4)}"\t"1+ years"\t"1+"\t3000\t300000`,
    ]),
    '"---"',
  ].join("\n");

test("CDC WONDER's provisional year is stored, and its partial year is left out with a warning", () => {
  const { populations, warnings } = read(wonder(["2023 (provisional)", "2024 (provisional and partial)"]));
  expect(new Set(populations[0].series.map(({ year }) => year))).toEqual(new Set([2023]));
  expect(warnings.map(({ message }) => message).join()).toContain("2024");
});

test("a partial year alone is refused, with no option that would store it as whole", () => {
  expect(faultOf(wonder(["2024 (provisional and partial)"])).option).toBeUndefined();
});

test.each([
  ["08A", "A000", "A001"],
  ["09B", "B00", "B01"],
])("WHO's list %s gives all causes", (list, all, one) => {
  const columns = Array.from({ length: 26 }, (_, i) => `Deaths${i + 1}`);
  const row = (cause, each) => `4050,,,1980,${list},${cause},1,00,08,${25 * each},${Array(25).fill(each).join()}`;
  const text = [`Country,Admin1,SubDiv,Year,List,Cause,Sex,Frmat,IM_Frmat,${columns.join()}`, row(all, 4), row(one, 1)];
  const series = seriesOf(text.join("\n"));
  expect(find(series, { sex: "MALE" })).toMatchObject({ cause: null, unknownAge: 4, values: Array(24).fill(4) });
});
