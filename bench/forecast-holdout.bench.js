// The recommended forecast on countries that its constants were not estimated from, beside simpler methods. It forecasts
// each sex up to 15 years ahead from every origin since 1975. Intervals are scored at every third origin.
import { ObservedMortality } from "../dist/demography/observed/observed.js";
import { sequence } from "../dist/numerics/arrays.js";
import { estimateConstants } from "../scripts/forecast/constants.js";
import { casesOf, readCountries } from "../scripts/forecast/countries.js";
import { hasData } from "./support/data.js";
import { byConvergence, byModel, byStraightLine, printScores } from "./support/holdout.js";

const FIRST_ORIGIN = 1975;
const FEWEST_YEARS = 10;
/** Countries whose histories are alike are left out together, so that none is forecast by its twin. */
const FOLDS = [
  ["EST", "LVA", "RUS", "FIN", "SWE", "DNK", "CHL"],
  ["BGR", "CZE", "SVK", "AUS", "NZL_NM", "ESP", "PRT"],
  ["DEUTE", "DEUTW", "AUT", "USA", "CAN", "HKG", "KOR"],
  ["BEL", "FRATNP", "LUX", "NLD", "GBR_NIR", "IRL", "ISR"],
];
/** For the forecasts without hindsight, the constants are estimated anew in these years. */
const REVISIONS = sequence(FIRST_ORIGIN, 2015, 10);

if (hasData("no country can be left out")) {
  const countries = readCountries();
  const cases = countries.flatMap(casesOf);
  const outcomes = FOLDS.flatMap((fold) => {
    const others = countries.filter(({ code }) => !fold.includes(code));
    const leftOut = estimateConstants(others, cases);
    const asKnown = REVISIONS.map((year) => estimateConstants(others, cases, year));
    const methods = {
      "recommended, country left out": byConvergence(() => leftOut),
      "the same, without hindsight": byConvergence(
        (origin) => asKnown[REVISIONS.findLastIndex((year) => year <= origin)],
      ),
      "Lee-Miller": byModel({ family: "LEE_MILLER", openAge: 95 }),
      "straight line through e0": byStraightLine,
    };
    return countries.filter(({ code }) => fold.includes(code)).flatMap((country) => trials(country, cases, methods));
  });
  printScores(outcomes);
}

function trials({ code, data, years }, cases, methods) {
  const bySex = { FEMALE: new ObservedMortality(data, "FEMALE"), MALE: new ObservedMortality(data, "MALE") };
  return cases
    .filter(
      ({ code: own, state }) =>
        own === code && state.origin >= FIRST_ORIGIN && state.shockChances.length >= FEWEST_YEARS,
    )
    .flatMap(({ state }) =>
      Object.entries(methods).flatMap(([method, forecast]) =>
        forecast(bySex[state.sex], state, years.at(-1)).map((outcome) => ({ method, code, ...outcome })),
      ),
    );
}
