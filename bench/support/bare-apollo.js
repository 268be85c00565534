// The baseline: Apollo on Fastify with nothing else. It prints its address, and ends with its parent.
import { ApolloServer } from "@apollo/server";
import { ApolloServerPluginCacheControlDisabled } from "@apollo/server/plugin/disabled";
import fastifyApollo from "@as-integrations/fastify";
import fastify from "fastify";

const apollo = new ApolloServer({
  typeDefs: "type Query { unused: Int }",
  plugins: [ApolloServerPluginCacheControlDisabled()],
});
await apollo.start();
const app = fastify();
await app.register(fastifyApollo(apollo));
console.log(await app.listen({ host: "127.0.0.1", port: 0 }));
process.stdin.on("end", () => process.exit()).resume();
