import { spawn } from "node:child_process";
import { once } from "node:events";
import { fileURLToPath } from "node:url";
import { load } from "./support/load.js";
import { median, report } from "./support/measure.js";
import { withServer } from "./support/server.js";

const table = (selection) =>
  `{ population(code: "DK") { mortality(sex: FEMALE) { lifeTable(year: 2012) { ${selection} } } } }`;
const FIELDS = "{ age mx qx ax lx dx Lx Tx ex }";
const QUERIES = { columns: table(`columns ${FIELDS}`), rows: table(`rows ${FIELDS}`) };

const bootstrap = (seed) => `{ population(code: "DK") { mortality(sex: MALE) {
  forecast(spec: { to: 2050, seed: ${seed}, models: [{ family: LEE_CARTER }], bootstrap: { replicates: 500 } }) {
    lifeExpectancy { interval { lower upper } } } } } }`;

const bare = spawn(process.execPath, [fileURLToPath(new URL("support/bare-apollo.js", import.meta.url))], {
  env: { NODE_ENV: "production" },
});
const bareUrl = String(await once(bare.stdout, "data")).trim();

await withServer(async ({ url, query }) => {
  const rounds = [];
  for (let round = 0; round < 4; round++) {
    const baseline = await load(bareUrl, "{ __typename }", 3);
    rounds.push({ baseline, columns: await load(url, QUERIES.columns, 3), rows: await load(url, QUERIES.rows, 3) });
  }
  const warm = rounds.slice(1);
  report("bare Apollo, { __typename }", median(warm.map((round) => round.baseline.perSecond)), "requests/s");
  for (const shape of Object.keys(QUERIES)) {
    const ratio = median(warm.map((round) => round[shape].perSecond / round.baseline.perSecond));
    report(`a cached 111-age table as ${shape}`, ratio, "of that", { atLeast: 0.7 });
  }

  let seed = 0;
  let isLoading = true;
  const bootstraps = [1, 2, 3, 4].map(async () => {
    while (isLoading) await query(bootstrap(seed++));
  });
  const { p99 } = await load(url, QUERIES.columns, 10);
  isLoading = false;
  await Promise.all(bootstraps);
  report("p99 of the cached table while bootstraps fill the workers", p99, "ms", { under: 50 });
});
bare.stdin.end();
