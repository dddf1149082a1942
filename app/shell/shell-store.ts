// The little that the start page needs. The notebook's own store, and the engine, load when first wanted.
import { create } from "zustand";
import { showStoredAddress } from "./address.ts";

export type Theme = "light" | "dark";

export interface Toast {
  text: string;
  isError?: boolean;
  /** Until it is dismissed, as an error does. */
  stays?: boolean;

  action?: { label: string; run(): void };
}

interface Shell {
  page: "start" | "opening" | "notebook";
  /** Notebooks that only this tab holds. */
  unstored: { id: string; title: string; open(): void }[];
  /** Counts changes to the stored notebooks, so that their list can follow. */
  storageChanges: number;
  theme: Theme;
  toast: Toast | null;
}

const THEME_KEY = "kindling.theme";
const prefersDark = matchMedia("(prefers-color-scheme: dark)");

function chosenTheme(): Theme | null {
  try {
    const stored = localStorage.getItem(THEME_KEY);
    return stored === "light" || stored === "dark" ? stored : null;
  } catch {
    return null;
  }
}

function currentTheme(): Theme {
  return chosenTheme() ?? (prefersDark.matches ? "dark" : "light");
}

export const useShell = create<Shell>(() => ({
  page: "start",
  unstored: [],
  storageChanges: 0,
  theme: currentTheme(),
  toast: null,
}));

prefersDark.addEventListener("change", () => useShell.setState({ theme: currentTheme() }));

export function chooseTheme(theme: Theme): void {
  useShell.setState({ theme });
  try {
    localStorage.setItem(THEME_KEY, theme);
  } catch {
    // Without storage the choice lasts until the tab closes.
  }
}

export function showToast(toast: Toast | null): void {
  useShell.setState({ toast });
}

export function showPage(page: Shell["page"]): void {
  if (page === "start") showStoredAddress(null);
  useShell.setState({ page });
  scrollTo(0, 0);
}

export function noteStorageChange(): void {
  useShell.setState(({ storageChanges }) => ({ storageChanges: storageChanges + 1 }));
}
