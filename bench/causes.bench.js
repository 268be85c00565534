import { dataFile, hasData } from "./support/data.js";
import { median, report, timeJob } from "./support/measure.js";
import { withServer } from "./support/server.js";

if (!hasData("the WHO Mortality Database's Türkiye is lacking, and nothing is measured")) process.exit();

const FILES = ["Morticd10_turkiye_2021-2023.csv", "pop.csv"].map((name) => dataFile(`files/who/${name}`));
const GAINS = `query ($code: String!, $sex: Sex!, $reduction: Float!) {
  population(code: $code) { mortality(sex: $sex) {
    decrementTable(year: 2023) { causes { code deaths lifeExpectancyGain(reduction: $reduction) } }
  } }
}`;
const COPIES = 6;

await withServer(async ({ query, importFiles }) => {
  // Equal data shares its cache, so each copy gets a figure of its own and is read from the database afresh.
  for (let i = 0; i < COPIES; i++) {
    const mark = { name: "mark.csv", text: `sex,year,age,exposure\nmale,1900,0+,${i + 1}` };
    await importFiles(FILES, { only: ["3400"], population: `TR${i}` });
    await importFiles([mark], { population: `TR${i}` });
  }
  const gains = (code, sex, reduction = 1) => query(GAINS, { code, sex, reduction });
  const cold = async (copy, sex) => await timeJob(() => gains(`TR${copy}`, sex), { rounds: 1 });

  const first = await cold(0, "MALE");
  const times = [];
  for (let copy = 1; copy < COPIES; copy++) times.push(await cold(copy, "MALE"));
  report("all chapters' gains, a new server's first query", first, "ms");
  report("all chapters' gains, read from the database", median(times), "ms", { under: 100 });
  report(
    "all chapters' gains for a new reduction, data in memory",
    await timeJob((round) => gains("TR0", "MALE", 1 / (round + 2)), { rounds: 31, warmUp: 10 }),
    "ms",
  );
  report("all chapters' gains, cached", await timeJob(() => gains("TR0", "MALE"), { rounds: 31 }), "ms", { under: 10 });
});
