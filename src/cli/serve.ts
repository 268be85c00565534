import { Command } from "commander";
import { readSettings, type Settings } from "../server/settings.js";
import type { RunningServer } from "../server/start.js";
import { print } from "./output.js";
import { stopSignal } from "./stop-signal.js";

const EXAMPLE_QUERY =
  '{ population(code: "DK") { mortality(sex: FEMALE) { lifeTable(year: 2012) { lifeExpectancy } } } }';
const EMPTY_QUERY = "{ populations { nodes { code name } } }";

export function serveCommand(): Command {
  return new Command("serve").description("run the server until Ctrl-C").showHelpAfterError().action(serve);
}

async function serve(): Promise<void> {
  const settings = readSettings(process.env);
  const stopped = stopSignal();
  // Loading the server takes a second, which the other commands are spared.
  const { startServer } = await import("../server/start.js");
  const server = await startServer(settings);
  // When one item of a list fails, graphql-js lets go of the others' promises. Their failure must not end the process.
  process.on("unhandledRejection", (err) => server.services.log.warn({ err }, "abandoned work failed"));
  print(greeting(server, settings));
  await stopped;
  await server.stop();
}

function greeting({ url, newAdminKey }: RunningServer, settings: Settings): string {
  const query = settings.examples ? EXAMPLE_QUERY : EMPTY_QUERY;
  const key = settings.publicRead ? "" : " -H 'Authorization: Bearer KEY'";
  return [
    `Graunt is ready at ${url}/graphql`,
    !settings.databaseUrl && `Its data is in ${settings.dataDirectory}`,
    `\nIn a browser that address is GraphiQL, and the workbench is at ${url}/`,
    "Or try:",
    `  curl ${url}/graphql${key} -H 'Content-Type: application/json' \\\n    -d '${JSON.stringify({ query })}'`,
    newAdminKey && `\nYour admin key, shown only this once (\`graunt keys create\` makes more):\n  ${newAdminKey}`,
  ]
    .filter(Boolean)
    .join("\n");
}
