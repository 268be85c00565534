import { fitLaw } from "../dist/demography/laws/fit.js";
import { annuityValue } from "../dist/demography/life-table/annuities.js";
import { cohortLifeTable } from "../dist/demography/life-table/cohort.js";
import { DEFAULT_CONVENTIONS } from "../dist/demography/life-table/conventions.js";
import { withRates } from "../dist/demography/life-table/table.js";
import { observedIn } from "./support/data.js";
import { report, timeCall } from "./support/measure.js";

// Most rounds this short run without a break, even on a busy machine.
const SHORT_ROUNDS = { calls: 10, rounds: 1001 };

const france = observedIn(["files/hmd/france/Deaths_1x1.txt", "files/hmd/france/Exposures_1x1.txt"], "FEMALE");
const table = france.lifeTable(2019, DEFAULT_CONVENTIONS);

report("111 ages, from known rates", 1000 * timeCall(() => withRates(table, table.mx), SHORT_ROUNDS), "µs", {
  under: 20,
});
report("111 ages, from counts", 1000 * timeCall(() => france.lifeTable(2019, DEFAULT_CONVENTIONS), SHORT_ROUNDS), "µs");
report("A life annuity", 1000 * timeCall(() => annuityValue(table, { age: 65, interest: 0.03 })), "µs");

const cohort = { birthYear: 1900, fromAge: 0 };
report(
  "A cohort table, from counts",
  timeCall(() => cohortLifeTable(france, cohort, DEFAULT_CONVENTIONS), { calls: 3 }),
  "ms",
);

const { schedule } = france.period(2019);
const kannisto = { law: "KANNISTO", ages: { from: 80 } };
report(
  "Kannisto, ages 80-110",
  timeCall(() => fitLaw(schedule, kannisto), SHORT_ROUNDS),
  "ms",
  { under: 0.2 },
);
report(
  "Heligman-Pollard, 111 ages",
  timeCall(() => fitLaw(schedule, { law: "HELIGMAN_POLLARD" }), { calls: 1 }),
  "ms",
);
