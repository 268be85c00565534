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
  const errors = new Counter({
    name: "graunt_errors_total",
    help: "Answers with errors, by the code of the first.",
    labelNames: ["code"],
    registers,
  });
  app.addHook("onResponse", ({ routeOptions, errorCode }, { statusCode, elapsedTime }, done) => {
    durations.observe({ route: routeOptions.url ?? "none", status: statusCode }, elapsedTime / 1000);
    if (errorCode) errors.inc({ code: errorCode });
    done();
  });

  /** Publishes counts that their owner keeps. A label takes each count's name as its value. */
  function publish(
    Metric: typeof Counter | typeof Gauge,
    { label, ...names }: { name: string; help: string; label?: string },
    read: () => Record<string, number>,
  ): void {
    const collect = (): void => {
      metric.reset();
      for (const [key, value] of Object.entries(read())) metric.inc(label ? { [label]: key } : {}, value);
    };
    const metric: Counter | Gauge = new Metric({ ...names, labelNames: label ? [label] : [], registers, collect });
  }
  publish(
    Counter,
    { name: "graunt_response_cache_lookups_total", help: "Lookups of whole responses.", label: "outcome" },
    () => responses.counts,
  );
  publish(
    Counter,
    { name: "graunt_results_total", help: "Results of tasks, by where they came from.", label: "source" },
    () => services.cache.counts,
  );
  publish(Counter, { name: "graunt_database_queries_total", help: "Queries of PostgreSQL." }, () => services.counts);
  publish(
    Gauge,
    { name: "graunt_tasks", help: "Tasks for the worker threads.", label: "state" },
    () => services.workers.counts,
  );

  app.get("/metrics", { logLevel: "warn", onRequest: identifyViewer(services, settings) }, (_, reply) => {
    reply.type(register.contentType);
    return register.metrics();
  });
}
