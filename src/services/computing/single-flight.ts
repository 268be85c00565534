interface Flight {
  readonly result: Promise<unknown>;
  readonly controller: AbortController;
  waiting: number;
}

/** Callers that want the same thing at once share one piece of work, which stops only when all of them have gone. */
export class SingleFlight {
  private readonly flights = new Map<string, Flight>();

  join<T>(key: string, work: (signal: AbortSignal) => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (signal?.aborted) return Promise.reject(signal.reason as Error);
    const flight = this.flights.get(key) ?? this.start(key, work);
    flight.waiting++;
    return new Promise((resolve, reject) => {
      const leave = (): void => {
        reject(signal?.reason as Error);
        if (--flight.waiting > 0) return;
        this.forget(key, flight);
        flight.controller.abort(signal?.reason);
      };
      signal?.addEventListener("abort", leave);
      void (flight.result as Promise<T>)
        .then(resolve, reject)
        .finally(() => signal?.removeEventListener("abort", leave));
    });
  }

  private start(key: string, work: (signal: AbortSignal) => Promise<unknown>): Flight {
    const controller = new AbortController();
    const flight: Flight = {
      controller,
      waiting: 0,
      result: work(controller.signal).finally(() => this.forget(key, flight)),
    };
    this.flights.set(key, flight);
    return flight;
  }

  private forget(key: string, flight: Flight): void {
    if (this.flights.get(key) === flight) this.flights.delete(key);
  }
}
