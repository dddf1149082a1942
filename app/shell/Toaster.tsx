import { X } from "lucide-react";
import { useEffect, type ReactNode } from "react";
import { showToast, useShell } from "./shell-store.ts";

const SHOWN_MS = 15_000;

export function Toaster(): ReactNode {
  const toast = useShell((shell) => shell.toast);

  useEffect(() => {
    if (!toast || toast.isError || toast.stays) return undefined;
    const timer = setTimeout(() => showToast(null), SHOWN_MS);
    return () => clearTimeout(timer);
  }, [toast]);

  if (!toast) return null;
  const { text, isError, action } = toast;
  return (
    <div className={isError ? "toast error" : "toast"} role={isError ? "alert" : "status"}>
      <span className="grow">{text}</span>
      {action && (
        <button
          onClick={() => {
            showToast(null);
            action.run();
          }}
        >
          {action.label}
        </button>
      )}
      <button className="quiet icon" aria-label="Dismiss" onClick={() => showToast(null)}>
        <X />
      </button>
    </div>
  );
}
