import type { FastifyInstance } from "fastify";
import { Counter, collectDefaultMetrics, Gauge, Histogram, Registry } from "prom-client";
import type { Services } from "../services/services.js";
import { identifyViewer } from "./authentication.js";
import type { ResponseCache } from "./response-cache.js";
import type { Settings } from "./settings.js";

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60];

/** Prometheus metrics at /metrics, for whoever may read. Register it before the routes that it is to time. */
export function serveMetrics(
  app: FastifyInstance,
  services: Services,
  settings: Settings,
  responses: ResponseCache,
): void {
  const register = new Registry();
  const registers = [register];
  collectDefaultMetrics({ register });

  const durations = new Histogram({
    name: "graunt_request_duration_seconds",
    help: "Time to answer an HTTP request.",
    labelNames: ["route", "status"],
    buckets: SECONDS,
    registers,
  });
  app.addHook("onResponse", (request, reply, done) => {
    durations.observe(
      { route: request.routeOptions.url ?? "none", status: reply.statusCode },
      reply.elapsedTime / 1000,
    );
    done();
  });

  /** Publishes counts that their owner keeps, with each one's name as the label's value. */
  function publish(
    Metric: typeof Counter | typeof Gauge,
    name: string,
    help: string,
    label: string,
    read: () => Record<string, number>,
  ): void {
    const collect = (): void => {
      metric.reset();
      for (const [key, value] of Object.entries(read())) metric.inc({ [label]: key }, value);
    };
    const metric: Counter | Gauge = new Metric({ name, help, labelNames: [label], registers, collect });
  }
  publish(Counter, "graunt_response_cache_total", "Lookups of whole responses.", "outcome", () => responses.counts);
  publish(Counter, "graunt_results_total", "Results, by where they came from.", "source", () => services.cache.counts);
  publish(Counter, "graunt_database_total", "Calls to PostgreSQL.", "kind", () => services.counts);
  publish(Gauge, "graunt_tasks", "Tasks for the worker threads.", "state", () => services.workers.counts);

  app.get("/metrics", { logLevel: "warn", onRequest: identifyViewer(services, settings) }, (_, reply) => {
    reply.type(register.contentType);
    return register.metrics();
  });
}
