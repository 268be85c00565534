import { useQuery } from "@tanstack/react-query";
import type { ReactNode } from "react";
import { Link } from "wouter";
import { graphql } from "../../generated/gql.js";
import type { CatalogueQuery } from "../../generated/graphql.js";
import { failureOf, request } from "../api/client.js";
import { noticeOf } from "../api/hooks.js";
import { Select } from "./controls.js";
import { Empty, NoResult } from "./states.js";

const CATALOGUE = graphql(`
  query Catalogue($after: String) {
    populations(first: 1000, after: $after) {
      nodes { code name parent { code } }
      pageInfo { hasNextPage endCursor }
    }
  }
`);

export type Population = NonNullable<CatalogueQuery["populations"]>["nodes"][number];

async function everyPopulation(after?: string | null): Promise<Population[]> {
  const { data, errors } = await request(CATALOGUE, { after });
  if (!data.populations) throw failureOf(errors);
  const { nodes, pageInfo } = data.populations;
  return pageInfo.hasNextPage ? [...nodes, ...(await everyPopulation(pageInfo.endCursor))] : nodes;
}

/** Each population followed by its regions. */
function inFamilies(populations: readonly Population[], parent?: string): Population[] {
  return populations
    .filter((each) => each.parent?.code === parent)
    .flatMap((each) => [each, ...inFamilies(populations, each.code)]);
}

/** Shows its content once it is known that there are populations, and otherwise says how to get some. */
export function WithPopulations({ children }: { children: (populations: Population[]) => ReactNode }): ReactNode {
  const { data, error, isPending, refetch } = useQuery({
    queryKey: ["populations"],
    queryFn: async () => inFamilies(await everyPopulation()),
  });
  if (data?.length) return children(data);
  const status = { isLoading: isPending, errors: error ? [noticeOf(error)] : [], retry: () => void refetch() };
  const empty = (
    <Empty title="There is no data here yet">
      <Link href="/import">Import a file</Link> of deaths and population, or of death rates, and its life tables and
      forecasts appear here. To look around first, start the server with <code>GRAUNT_EXAMPLES=true</code>.
    </Empty>
  );
  return <NoResult query={status} empty={empty} />;
}

interface PopulationSelectProps {
  readonly populations: readonly Population[];
  readonly value: string;
  readonly onChange: (code: string) => void;
}

export function PopulationSelect({ populations, ...choice }: PopulationSelectProps): ReactNode {
  const names = new Map(populations.map(({ code, name, parent }) => [code, parent ? `\u2003${name}` : name]));
  return <Select label="Population" values={[...names.keys()]} name={(code) => names.get(code) ?? code} {...choice} />;
}
