import { test } from "vitest";
import { tableFromInput } from "../../../src/demography/life-table/from-input.js";
import { expectWithin } from "../../support/numbers.js";
import { describeWithData, expected } from "../../support/reference-data.js";

describeWithData("life tables from given rates, against MortCast", () => {
  test.each([
    ["ak", "ANDREEV_KINGKADE"],
    ["cd", "COALE_DEMENY"],
  ])("five-year groups to 85+ under rule %s give its life expectancy", (rule, a0) => {
    for (const { file, sex, year, abridged85: peer } of expected("lifetable-mortcast").cases) {
      const table = tableFromInput({ sex: sex.toUpperCase(), ages: peer.age, mx: peer.mx, options: { a0 } });
      expectWithin(table.ex, peer[rule].ex, 0.005, `${file} ${sex} ${year}`);
    }
  });
});
