import autocannon from "autocannon";

/** Sends one query over ten connections for some seconds. A load test that met errors has measured nothing. */
export async function load(url, query, seconds) {
  const headers = { "content-type": "application/json" };
  const result = await autocannon({
    url: `${url}/graphql`,
    method: "POST",
    headers,
    body: JSON.stringify({ query }),
    duration: seconds,
    // A GraphQL error has the status 200 too.
    verifyBody: (body) => body.startsWith('{"data":{'),
  });
  const failures = result.errors + result.non2xx + result.mismatches;
  if (failures > 0) throw new Error(`${failures} requests failed.`);
  return { perSecond: result.requests.total / result.duration, p99: result.latency.p99 };
}
