// The fragment of the address says what is open. Browsers never send it to a server.

const STORED = "#open=";
const LINKED = "#notebook=";

/** The packed app, where it is running from a shared page.  */
export const embeddedApp = document.getElementById("kindling-app")?.textContent ?? undefined;

export function readAddress(): { storedId?: string; linkText?: string } {
  const after = (prefix: string): string | undefined =>
    location.hash.startsWith(prefix) ? location.hash.slice(prefix.length) : undefined;
  return { storedId: after(STORED), linkText: after(LINKED) };
}

function bareAddress(): string {
  return location.href.replace(/#.*/, "");
}

export function showStoredAddress(id: string | null): void {
  const address = bareAddress() + (id === null ? "" : STORED + id);
  try {
    if (address !== location.href) history.replaceState(null, "", address);
  } catch {
    // A mail program's preview may forbid it. Then only a reload loses its place.
  }
}

export function linkAddress(linkText: string): string {
  return bareAddress() + LINKED + linkText;
}
