// A typed client. With the server running, in this folder: npx @graphql-codegen/cli && npx tsx main.ts
import { ApolloClient, HttpLink, InMemoryCache } from "@apollo/client";
import { graphql } from "./generated/index.js";

const client = new ApolloClient({
  // Over GET the browser keeps each answer, and the server confirms it by its ETag.
  link: new HttpLink({ uri: `${process.env.GRAUNT_URL ?? "http://127.0.0.1:4000"}/graphql`, useGETForQueries: true }),
  cache: new InMemoryCache({
    typePolicies: {
      Population: { keyFields: ["code", "revision"] },
      Scenario: { keyFields: ["name", "version"] },
      ObservedMortality: { merge: true },
    },
  }),
});

const OUTLOOK = graphql(`
  query Outlook($code: String!, $sex: Sex!) {
    population(code: $code) {
      code
      revision
      mortality(sex: $sex) {
        forecast(spec: { to: 2050 }) {
          lifeExpectancy { year value }
        }
      }
    }
  }
`);

const { data } = await client.query({ query: OUTLOOK, variables: { code: "DK", sex: "FEMALE" } });
for (const { year, value } of data?.population?.mortality?.forecast?.lifeExpectancy ?? []) {
  console.log(year, value?.toFixed(2));
}
