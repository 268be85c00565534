import { createTransport, type Storage } from "@graphiql/toolkit";
import { GraphiQL } from "graphiql";
import { createRoot } from "react-dom/client";
import { storedKey } from "../stored-key.js";
import "graphiql/style.css";

function getWorker(_id: string, label: string): Worker {
  const name = label === "json" || label === "graphql" ? label : "editor";
  return new Worker(new URL(`${name}.worker.js`, import.meta.url), { type: "module" });
}

Object.assign(globalThis, { MonacoEnvironment: { getWorker } });

/** Storage that keeps nothing, so that a linked query neither replaces the user's saved tabs nor is hidden by them. */
const NO_STORAGE: Storage = { length: 0, getItem: () => null, setItem() {}, removeItem() {}, clear() {} };

const link = new URLSearchParams(location.hash.slice(1));
const linkedQuery = link.get("query");
const key = storedKey();
const headers = key ? JSON.stringify({ Authorization: `Bearer ${key}` }) : undefined;
const tabs = linkedQuery
  ? [{ query: linkedQuery, variables: link.get("variables"), headers }]
  : EXAMPLE_OPERATIONS.map((query) => ({ query, headers }));

const container = document.getElementById("graphiql");
if (container) {
  createRoot(container).render(
    <GraphiQL
      transport={createTransport({
        url: location.pathname,
        supportedMethods: ["POST"],
        enableIncrementalDelivery: false,
      })}
      defaultTabs={tabs}
      defaultHeaders={headers}
      storage={linkedQuery ? NO_STORAGE : undefined}
    />,
  );
}
