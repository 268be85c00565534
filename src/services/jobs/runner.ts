import type { Services } from "../services.js";

export interface JobRunner {
  stop(): Promise<void>;
}

export function startJobRunner(_services: Services): Promise<JobRunner> {
  return Promise.resolve({ stop: () => Promise.resolve() });
}
