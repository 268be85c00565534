import { once } from "node:events";
import { connect, createServer } from "node:net";
import { TLSSocket } from "node:tls";
import { onTestFinished } from "vitest";

/**
 * A loopback port that passes connections on to a test's database, and can fail as a network does.
 * Given a `certificate`, it takes only clients that ask for TLS.
 */
export async function relayTo(databaseUrl, certificate?) {
  const target = new URL(databaseUrl);
  const links = new Set<{ ends; isLost }>();
  let isFrozen = false;

  function link(client) {
    const upstream = connect(Number(target.port || 5432), target.hostname).setNoDelay();
    const entry = { ends: [client, upstream], isLost: isFrozen };
    links.add(entry);
    for (const [from, to] of [entry.ends, entry.ends.toReversed()]) {
      from.on("data", (bytes) => entry.isLost || to.write(bytes));
      from.on("error", () => {});
      for (const event of ["end", "close"]) from.on(event, () => entry.isLost || to.end());
    }
  }

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (client) => {
    client.on("error", () => {});
    if (!certificate) return link(client);
    client.once("data", (request) => {
      const isRequestForTls = request.length === 8;
      if (!isRequestForTls) return void client.destroy();
      client.write("S");
      link(new TLSSocket(client, { isServer: true, ...certificate }));
    });
  }).listen(0, "127.0.0.1");
  await once(server, "listening");

  const cut = () => {
    for (const { ends } of links) for (const end of ends) end.destroy();
  };
  onTestFinished(() => {
    server.close();
    cut();
  });
  const lose = () => {
    for (const entry of links) entry.isLost = true;
  };
  return {
    url: Object.assign(new URL(databaseUrl), { hostname: "127.0.0.1", port: server.address().port }).href,
    /** The open connections fall silent, and neither end is told. */
    lose,
    /** So do all later ones. */
    freeze() {
      isFrozen = true;
      lose();
    },
    thaw() {
      isFrozen = false;
      cut();
    },
  };
}
