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
  });
  if (result.errors + result.non2xx > 0) throw new Error(`${result.errors + result.non2xx} requests failed.`);
  return { perSecond: result.requests.total / result.duration, p99: result.latency.p99 };
}
