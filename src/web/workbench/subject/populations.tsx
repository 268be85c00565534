import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { PopulationsQuery } from "../../generated/graphql.js";
import { type Answer, failureOf, request } from "../api/client.js";
import { statusOf } from "../api/hooks.js";
import { distinctNames } from "../ui/names.js";
import { learnNames } from "../ui/page-words.js";
import { Empty, NoResult } from "../ui/states.js";

const POPULATIONS = graphql(`
  query Populations($includeHidden: Boolean!, $after: String) {
    populations(includeHidden: $includeHidden, first: 1000, after: $after) {
      nodes { code name level hidden parent { code } parts { code } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

const SEXES_WITH_RATES = graphql(`
  query SexesWithRates($first: Int!, $after: String) {
    populations(first: $first, after: $after) {
      nodes { code sexes }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

const LARGEST_PAGE = 1000;

export type Population = NonNullable<PopulationsQuery["populations"]>["nodes"][number];

export interface Catalogue {
  /** In the order of their names, of which no two are the same. */
  readonly populations: readonly Population[];
  /** The code of one that has death rates to show, if any has. */
  readonly opening?: string;
}

async function everyPopulation(includeHidden: boolean, after?: string | null): Promise<Population[]> {
  const { data, errors } = await request(POPULATIONS, { includeHidden, after });
  if (!data.populations) throw failureOf(errors);
  const { nodes, pageInfo } = data.populations;
  return pageInfo.hasNextPage ? [...nodes, ...(await everyPopulation(includeHidden, pageInfo.endCursor))] : nodes;
}

/** The code of the first population that has rates. `sexes` loads each one's data, so the pages start small. */
async function firstWithRates(first = 4, after?: string | null): Promise<string | undefined> {
  const { populations } = (await request(SEXES_WITH_RATES, { first, after })).data;
  const found = populations?.nodes.find(({ sexes }) => sexes.length > 0);
  if (found || !populations?.pageInfo.hasNextPage) return found?.code;
  return firstWithRates(Math.min(4 * first, LARGEST_PAGE), populations.pageInfo.endCursor);
}

async function loadCatalogue(includeHidden: boolean): Promise<Answer<Catalogue>> {
  const all = await everyPopulation(includeHidden);
  const names = distinctNames(all, ({ code }) => code);
  const populations = all
    .map((each, i) => ({ ...each, name: names[i] }))
    .toSorted((a, b) => a.name.localeCompare(b.name));
  learnNames(populations);
  return { data: { populations, opening: await firstWithRates() }, errors: [] };
}

interface PopulationsProps {
  readonly includeHidden?: boolean;
  readonly children: (catalogue: Catalogue) => ReactNode;
}

/** Shows its content once it is known that there are populations, and otherwise says how to get some. */
export function WithPopulations({ includeHidden = false, children }: PopulationsProps): ReactNode {
  const result = useQuery({ queryKey: ["populations", includeHidden], queryFn: () => loadCatalogue(includeHidden) });
  const catalogue = result.data?.data;
  if (catalogue?.populations.length) return children(catalogue);
  const empty = (
    <Empty title="There is no data here yet">
      <Link href="/import">Import a file</Link> of deaths and population, or of death rates, and its life tables and
      forecasts appear here. To look around first, start the server with <code>GRAUNT_EXAMPLES=true</code>.
    </Empty>
  );
  return <NoResult query={statusOf(result)} empty={empty} />;
}
