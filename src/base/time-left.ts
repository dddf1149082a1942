const SHORTEST_MS = 300;
const SMALLEST_SHARE = 0.005;

/** In whole seconds, as milliseconds, or null while it is too early to tell. */
export function timeLeft(elapsedMs: number, share: number): number | null {
  if (elapsedMs < SHORTEST_MS || share < SMALLEST_SHARE) return null;
  return Math.max(1, Math.ceil((elapsedMs * (1 - share)) / share / 1000)) * 1000;
}
