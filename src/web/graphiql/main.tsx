import { createGraphiQLFetcher } from "@graphiql/toolkit";
import { GraphiQL } from "graphiql";
import { createRoot } from "react-dom/client";
import "graphiql/style.css";

function getWorker(_id: string, label: string): Worker {
  const name = label === "json" || label === "graphql" ? label : "editor";
  return new Worker(new URL(`${name}.worker.js`, import.meta.url), { type: "module" });
}

Object.assign(globalThis, { MonacoEnvironment: { getWorker } });

const container = document.getElementById("graphiql");
if (container) {
  createRoot(container).render(
    <GraphiQL
      fetcher={createGraphiQLFetcher({ url: location.pathname, enableIncrementalDelivery: false })}
      defaultTabs={EXAMPLE_OPERATIONS.map((query) => ({ query }))}
    />,
  );
}
