import { expect, test } from "vitest";
import { inPageWords, learnNames } from "../../src/web/workbench/ui/page-words.js";

learnNames([
  { code: "DK", name: "Denmark" },
  { code: "34", name: "İstanbul" },
  { code: "2020", name: "Argentina" },
]);

test.each([
  ["DK has no rates for 2020.", "Denmark has no rates for 2020."],
  ["Set decimalMark to POINT or COMMA.", "Set “Numbers are written” to “1,234.5” or “1.234,5”."],
  ["Set measure to DEATHS for that year.", "Set “The figures are” to “Deaths” for that year."],
  ["Use `excludeYears`.", "Use “Years left out”."],
])("a message names the page's controls and populations: %s", (message, expected) => {
  expect(inPageWords(message)).toBe(expected);
});

test.each([
  "Age 34 has no death rate.",
  "2020 has only one age group.",
  'The column "ALL DEATHS BY AGE" of DEATHS.csv is not read.',
  "TR-CAUSES is hidden.",
])("an age, a year, a file's own words and an unknown code stay as they are: %s", (message) => {
  expect(inPageWords(message)).toBe(message);
});
