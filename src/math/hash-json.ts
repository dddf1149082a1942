import { murmur3 } from "./murmur3.ts";

export function hashOf(value: unknown): string {
  const bytes = new TextEncoder().encode(JSON.stringify(value));
  return [1, 2, 3].map((seed) => (murmur3(bytes, seed) >>> 0).toString(36)).join("-");
}
