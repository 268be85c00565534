import { expect, test } from "vitest";
import { parseYears } from "../../src/web/workbench/ui/years.js";

test.each([
  ["1918, 1943-1945", [1918, 1943, 1944, 1945]],
  ["2020–22", [2020, 2021, 2022]],
  ["1939-19", [1939]],
  ["193", undefined],
])("the years to leave out are read from %s", (text, years) => {
  expect(parseYears(text)).toEqual(years);
});
