import { constants } from "node:os";

/** Resolves on Ctrl-C or SIGTERM. Repeats are ignored: npm passes on the Ctrl-C that the terminal has already sent. */
export function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });
}

/** Lets `work` clean up after such a signal, and then exits with the status that a shell expects. */
export async function untilStopped(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
  const controller = new AbortController();
  void stopSignal().then((name) => {
    process.exitCode = 128 + constants.signals[name];
    controller.abort();
  });
  await work(controller.signal).catch((error: unknown) => {
    if (!controller.signal.aborted) throw error;
  });
}
