import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { BranchFragment } from "../../generated/graphql.js";
import { useAnswer } from "../api/hooks.js";
import { Treemap } from "../charts/treemap.js";
import { addressOf, useAddress } from "../ui/address.js";
import { oneDecimal, percent, whole } from "../ui/format.js";
import { Panel } from "../ui/panel.js";
import { Empty } from "../ui/states.js";
import { tableOf } from "../ui/table.js";
import { type CauseProps, describeCauses } from "./cause-method.js";
import { OneCausePanels } from "./one-cause-panels.js";
import { WithCauseSubject } from "./with-cause-subject.js";

const TREE = graphql(`
  query CauseTree($population: String!, $sex: Sex!, $year: Int!, $causes: CauseOptions) {
    population(code: $population) {
      mortality(sex: $sex) {
        decrementTable(year: $year, causes: $causes) {
          causes { ...Branch children { ...Branch children { ...Branch } } }
          ...CauseMethod
        }
      }
    }
  }
  fragment Branch on CauseDecrement {
    code
    name
    deaths
    crudeRate
  }
`);

interface Branch extends BranchFragment {
  readonly children?: readonly Branch[];
}

export function TreeView(): ReactNode {
  return <WithCauseSubject>{(props) => <Tree {...props} />}</WithCauseSubject>;
}

/** The branches from the top down to a code. Empty if the tree lacks it. */
function trailTo(code: string | null, branches: readonly Branch[] = []): Branch[] {
  for (const branch of branches) {
    const below = branch.code === code ? [] : trailTo(code, branch.children);
    if (branch.code === code || below.length > 0) return [branch, ...below];
  }
  return [];
}

function Tree({ subject, causes }: CauseProps): ReactNode {
  const { population, sex, year } = subject;
  const address = useAddress();
  const asked = address.get("cause");
  const query = useAnswer(TREE, { population, sex, year, causes });
  const table = query.data?.population?.mortality?.decrementTable;
  const trail = trailTo(asked, table?.causes);
  const opened = trail.filter(({ children }) => children?.length);
  const shown = (opened.at(-1)?.children ?? table?.causes ?? [])
    .filter(({ deaths }) => deaths > 0)
    .toSorted((a, b) => b.deaths - a.deaths);
  const total = shown.reduce((sum, { deaths }) => sum + deaths, 0);
  const chosen = trail.at(-1) ?? shown.at(0);
  const linkTo = (cause: string | null): string => addressOf("/causes/tree", { cause }, address.toString());

  if (table && !query.isLoading && asked !== null && trail.length === 0) {
    return (
      <Empty title={`${subject.name} has no deaths under ${asked} in ${year}, in this grouping`}>
        <Link href={linkTo(null)}>Show all causes</Link>
      </Empty>
    );
  }
  const lead = (
    <nav aria-label="Causes above">
      {[{ code: null, name: "All causes" }, ...opened].map(({ code, name }, i) => (
        <span key={code}>
          {i > 0 && " › "}
          <Link href={linkTo(code)}>{name}</Link>
        </span>
      ))}
    </nav>
  );
  return (
    <>
      <Panel
        title={`Deaths from ${opened.at(-1)?.name ?? "each cause"}`}
        subtitle={`${subject.label}, ${year}`}
        query={query}
      >
        {() =>
          table && {
            lead,
            chart: (
              <Treemap
                label="Causes by their deaths"
                tiles={shown.map(({ code, name, deaths }) => ({
                  name,
                  value: deaths,
                  note: `${whole(deaths)} · ${percent(0)(deaths / total)}`,
                  href: linkTo(code),
                }))}
              />
            ),
            table: tableOf(shown, [
              {
                label: "Cause",
                value: (row) => row.name,
                show: (row) => <Link href={linkTo(row.code)}>{row.name}</Link>,
              },
              { label: "Code", value: (row) => row.code },
              { label: "Deaths", value: (row) => row.deaths, format: whole },
              { label: "Share", value: (row) => row.deaths / total, format: percent(1) },
              {
                label: "Crude rate",
                hint: "per 100,000",
                value: (row) => row.crudeRate && 1e5 * row.crudeRate,
                format: oneDecimal,
              },
            ]),
            method: `Each area is in proportion to its deaths, and a click opens it. ${describeCauses(table)}`,
            warnings: table.warnings,
          }
        }
      </Panel>
      {chosen && !query.isLoading && <OneCausePanels subject={subject} causes={causes} cause={chosen} />}
    </>
  );
}
