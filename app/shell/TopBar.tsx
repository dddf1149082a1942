import { Flame, Moon, Sun } from "lucide-react";
import type { ReactNode } from "react";
import { chooseTheme, showPage, useShell } from "./shell-store.ts";

export function TopBar({ children, actions }: { children?: ReactNode; actions: ReactNode }): ReactNode {
  const isDark = useShell((shell) => shell.theme === "dark");
  const themeLabel = isDark ? "Switch to light" : "Switch to dark";
  return (
    <header className="top-bar">
      <button className="brand" aria-label="Kindling: start page" onClick={() => showPage("start")}>
        <Flame className="ember" />
        <span className={children ? "wide-only" : ""}>Kindling</span>
      </button>
      {children}
      <span className="grow" />
      <button
        className="quiet icon"
        aria-label={themeLabel}
        title={themeLabel}
        onClick={() => chooseTheme(isDark ? "light" : "dark")}
      >
        {isDark ? <Sun /> : <Moon />}
      </button>
      {actions}
    </header>
  );
}
