/** Resolves on Ctrl-C or SIGTERM. Repeats are ignored: npm passes on the Ctrl-C that the terminal has already sent. */
export function stopSignal(): Promise<NodeJS.Signals> {
  return new Promise((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, resolve);
  });
}
