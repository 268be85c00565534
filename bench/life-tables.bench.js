import { fitLaw } from "../dist/demography/laws/fit.js";
import { annuityValue } from "../dist/demography/life-table/annuities.js";
import { cohortLifeTable } from "../dist/demography/life-table/cohort.js";
import { DEFAULT_CONVENTIONS } from "../dist/demography/life-table/conventions.js";
import { withRates } from "../dist/demography/life-table/table.js";
import { largeCountry, observedIn } from "./support/data.js";
import { report, timeCall } from "./support/measure.js";

// Most rounds this short run without a break, even on a busy machine.
const SHORT_ROUNDS = { calls: 10, rounds: 1001 };

const country = observedIn(largeCountry(), "FEMALE");
const year = Math.min(2019, country.years.at(-1));
const table = country.lifeTable(year, DEFAULT_CONVENTIONS);

report(
  `${table.ages.length} ages, from known rates`,
  1000 * timeCall(() => withRates(table, table.mx), SHORT_ROUNDS),
  "µs",
  {
    under: 20,
  },
);
report("The same from counts", 1000 * timeCall(() => country.lifeTable(year, DEFAULT_CONVENTIONS), SHORT_ROUNDS), "µs");
report("A life annuity", 1000 * timeCall(() => annuityValue(table, { age: 65, interest: 0.03 })), "µs");

const cohort = { birthYear: 1900, fromAge: Math.max(0, country.years[0] - 1900) };
report(
  "A cohort table, from counts",
  timeCall(() => cohortLifeTable(country, cohort, DEFAULT_CONVENTIONS), { calls: 3 }),
  "ms",
);

const { schedule } = country.period(year);
const kannisto = { law: "KANNISTO", ages: { from: 80 } };
report(
  "Kannisto, from age 80",
  timeCall(() => fitLaw(schedule, kannisto), SHORT_ROUNDS),
  "ms",
  { under: 0.2 },
);
report(
  "Heligman-Pollard, all ages",
  timeCall(() => fitLaw(schedule, { law: "HELIGMAN_POLLARD" }), { calls: 1 }),
  "ms",
);
