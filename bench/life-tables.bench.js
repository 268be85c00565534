import { DEFAULT_CONVENTIONS } from "../dist/demography/life-table/conventions.js";
import { withRates } from "../dist/demography/life-table/table.js";
import { observedIn } from "./support/data.js";
import { report, timeCall } from "./support/measure.js";

const france = observedIn(["files/hmd/france/Deaths_1x1.txt", "files/hmd/france/Exposures_1x1.txt"], "FEMALE");
const table = france.lifeTable(2019, DEFAULT_CONVENTIONS);

report("111 ages, from known rates", 1000 * timeCall(() => withRates(table, table.mx), { calls: 2000 }), "µs", {
  under: 20,
});
report("111 ages, from counts", 1000 * timeCall(() => france.lifeTable(2019, DEFAULT_CONVENTIONS)), "µs");
