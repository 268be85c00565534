import { expect } from "vitest";

export const ADMIN_KEY = "test-admin-key";

const IMPORT = `mutation ($input: ImportInput!) {
  importCreate(input: $input) {
    import { id populations { code name revision } warnings { code message } }
    userErrors { code message field file line }
  }
}`;

/** Talks to a server over HTTP, as the admin unless another key (or null) is given. */
export function clientOf(url: () => string) {
  const client = {
    /** The whole response, errors and all. */
    async request(query, variables = {}, key: string | null = ADMIN_KEY) {
      const response = await fetch(`${url()}/graphql`, {
        method: "POST",
        headers: { "content-type": "application/json", ...(key && { authorization: `Bearer ${key}` }) },
        body: JSON.stringify({ query, variables }),
      });
      return { status: response.status, ...JSON.parse(await response.text()) };
    },
    /** The data of a request that must succeed. */
    async query(query, variables = {}, key: string | null = ADMIN_KEY) {
      const { data, errors } = await client.request(query, variables, key);
      expect(errors).toBeUndefined();
      return data;
    },
    /** The first error of a request that must fail. */
    async error(query, variables = {}, key: string | null = ADMIN_KEY) {
      const { errors } = await client.request(query, variables, key);
      expect(errors).toBeDefined();
      return { message: errors[0].message, ...errors[0].extensions };
    },
    /** The selected fields of a population's observed mortality. */
    async mortality(code, sex, selection) {
      const query = `query ($code: String!) { population(code: $code) { mortality(sex: ${sex}) { ${selection} } } }`;
      return (await client.query(query, { code })).population.mortality;
    },
    async tryImport(files, options = {}) {
      const list = typeof files === "string" ? [{ name: "data.csv", text: files }] : files;
      return (await client.query(IMPORT, { input: { files: list, ...options } })).importCreate;
    },
    /** Imports files, or one CSV text, that must be accepted. */
    async import(files, options = {}) {
      const payload = await client.tryImport(files, options);
      expect(payload.userErrors).toEqual([]);
      return payload.import;
    },
  };
  return client;
}
