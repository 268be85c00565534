import { type ReactNode, useState } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { ListedScenarioFragment } from "../../generated/graphql.js";
import { faultsOf, useAnswer, useChange } from "../api/hooks.js";
import { addressOf, changeAddress, useAddress, useChoice } from "../ui/address.js";
import { Segments, TextInput } from "../ui/controls.js";
import { useDebounced } from "../ui/debounced.js";
import { counted } from "../ui/format.js";
import { nameOf } from "../ui/names.js";
import { Notices } from "../ui/notices.js";
import { Pager } from "../ui/pager.js";
import { Panel } from "../ui/panel.js";
import { Stamp } from "../ui/stamp.js";
import { Done, Empty } from "../ui/states.js";
import { type Column, tableOf } from "../ui/table.js";
import { Refresh } from "./refresh.js";

const SCENARIOS = graphql(`
  query Scenarios($filter: ScenarioFilter, $after: String) {
    scenarios(filter: $filter, first: 50, after: $after) {
      totalCount
      nodes { ...ListedScenario }
      pageInfo { hasNextPage endCursor }
    }
  }

  fragment ListedScenario on Scenario {
    name
    version
    description
    author
    createdAt
    archivedAt
    stale
    population { name }
  }
`);

const ARCHIVE = graphql(`
  mutation Archive($name: String!) {
    outcome: scenarioArchive(name: $name) { userErrors { code message } }
  }
`);

const RESTORE = graphql(`
  mutation Restore($name: String!) {
    outcome: scenarioRestore(name: $name) { userErrors { code message } }
  }
`);

const FILTERS = { all: {}, stale: { stale: true }, archived: { archived: true } };

const COLUMNS: readonly Column<ListedScenarioFragment>[] = [
  {
    label: "Scenario",
    value: (row) => row.name,
    show: ({ name, description }) => (
      <div className="prose">
        <Link href={addressOf("/scenarios/view", { scenario: name })}>{name}</Link>
        <small>{description}</small>
      </div>
    ),
  },
  { label: "Population", value: (row) => row.population.name },
  { label: "Version", value: (row) => row.version },
  {
    label: "Saved",
    value: (row) => row.createdAt,
    show: (row) => <Stamp {...row} />,
  },
  {
    label: "Data",
    value: (row) => (row.stale ? "Stale" : "Newest"),
    show: ({ stale }) => <span className={stale ? "badge warning" : "badge"}>{stale ? "Stale" : "Newest"}</span>,
  },
];

export function ScenarioListView(): ReactNode {
  const address = useAddress();
  const search = address.get("search") ?? "";
  const shown = useChoice("show", ["all", "stale", "archived"] as const);
  const filter = { ...FILTERS[shown.value], search: useDebounced(search.trim()) || undefined };
  const query = useAnswer(SCENARIOS, { filter, after: address.get("after") });
  const [ticked, setTicked] = useState<readonly string[]>([]);
  const move = useChange(shown.value === "archived" ? RESTORE : ARCHIVE, "ANALYST");
  const list = query.data?.scenarios;
  const saved = address.get("saved");

  const tick = ({ name }: ListedScenarioFragment): ReactNode => (
    <input
      type="checkbox"
      aria-label={`Compare ${name}`}
      checked={ticked.includes(name)}
      onChange={({ target }) => setTicked(target.checked ? [...ticked, name] : ticked.filter((each) => each !== name))}
    />
  );
  const actions = ({ name, archivedAt }: ListedScenarioFragment): ReactNode => (
    <div className="actions">
      <Link href={addressOf("/scenarios/build", { revise: name })} aria-label={`Revise ${name}`}>
        Revise
      </Link>
      <Link href={addressOf("/scenarios/build", { copy: name })} aria-label={`Copy ${name}`}>
        Copy
      </Link>
      <button
        type="button"
        aria-label={`${archivedAt ? "Restore" : "Archive"} ${name}`}
        onClick={() => move.mutate({ name })}
      >
        {archivedAt ? "Restore" : "Archive"}
      </button>
    </div>
  );
  const buttons = (
    <>
      <Link className="button" href={addressOf("/scenarios/compare", { scenario: ticked })}>
        {ticked.length > 0 ? `Compare ${counted(ticked.length, "scenario")}` : "Compare"}
      </Link>
      <Link className="button primary" href="/scenarios/build">
        New scenario
      </Link>
    </>
  );
  const empty =
    filter.search || shown.value !== "all" ? (
      <Empty title="No scenario matches" />
    ) : (
      <Empty title="There are no scenarios yet">
        A scenario is a forecast with your own assumptions, kept under a name.
      </Empty>
    );
  return (
    <>
      <div className="toolbar">
        <TextInput
          label="Search"
          type="search"
          value={search}
          onChange={(text) => changeAddress({ search: text || null, after: null })}
        />
        <Segments label="Show" {...shown} name={nameOf} onChange={(show) => changeAddress({ show, after: null })} />
      </div>
      {saved !== null && list?.nodes.some(({ name }) => name === saved) && <Done>Saved “{saved}”.</Done>}
      <Refresh />
      <Notices kind="error" notices={faultsOf(move.error, move.data?.outcome)} />
      <Panel
        title="Stored scenarios"
        subtitle={list ? counted(list.totalCount, "scenario") : undefined}
        query={query}
        controls={buttons}
        empty={empty}
      >
        {() =>
          list && {
            table: tableOf(list.nodes, [
              { label: "Compare", show: tick },
              ...COLUMNS,
              { label: "Actions", show: actions },
            ]),
            method:
              "Each version is pinned to the data that it was made on, so its figures never move. It is stale once that data has changed.",
          }
        }
      </Panel>
      <Pager page={list?.pageInfo} />
    </>
  );
}
