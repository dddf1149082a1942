// A worker that is killed sends no event. But it loses its locks, so each holds one that its parent waits for.

const ALIVE = "kindling: alive";

/** In the worker. Where locks are not allowed, as on plain HTTP, only its errors are noticed. */
export function holdLifeline(): void {
  const name = `${ALIVE} ${Math.random()}`;
  const hold = (): Promise<never> => {
    postMessage(name);
    return new Promise(() => {});
  };
  navigator.locks?.request(name, hold).catch(() => {});
}

/** In the parent. `onDeath` may be called more than once, and also after `terminate`. */
export function watchLifeline(worker: Worker, onDeath: () => void): void {
  worker.addEventListener("error", (event) => {
    // Unhandled, it would go on to look like the parent's own error.
    event.preventDefault();
    onDeath();
  });
  worker.addEventListener("message", ({ data }) => {
    if (typeof data === "string" && data.startsWith(ALIVE)) void navigator.locks.request(data, onDeath);
  });
}
