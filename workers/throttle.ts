const INTERVAL_MS = 80;

/** Passes on at most one call in each interval, and drops the rest. For progress, where only the latest matters. */
export function throttled<T>(send: (value: T) => void): (value: T) => void {
  let lastSent = -Infinity;
  return (value) => {
    const now = performance.now();
    if (now - lastSent < INTERVAL_MS) return;
    lastSent = now;
    send(value);
  };
}

/** Like `throttled`, but the last value of a burst is sent too. That needs a thread that returns to its event loop. */
export function latestOnly<T>(deliver: (value: T) => void): { send: (value: T) => void; cancel: () => void } {
  let timer: ReturnType<typeof setTimeout> | undefined;
  let latest: T;
  let isCancelled = false;
  return {
    send(value) {
      if (isCancelled) return;
      latest = value;
      timer ??= setTimeout(() => {
        timer = undefined;
        deliver(latest);
      }, INTERVAL_MS);
    },
    cancel() {
      isCancelled = true;
      clearTimeout(timer);
    },
  };
}
