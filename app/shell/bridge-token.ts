// The token of `kindling --spark` comes in the fragment. It is taken out at once, and kept for this tab alone.
import { create } from "zustand";
import { embeddedApp } from "./address.ts";

const IN_ADDRESS = /^#bridge=([\w-]+)$/;
const TOKEN_KEY = "kindling.bridge";

function keptToken(): string | undefined {
  try {
    return sessionStorage.getItem(TOKEN_KEY) ?? undefined;
  } catch {
    return undefined;
  }
}

/** A shared page has no bridge, wherever it is served. */
export const useBridgeToken = create<{ token?: string }>(() => (embeddedApp ? {} : { token: keptToken() }));

/** Gives whether there was one. The address goes back to `earlier`, so that an open notebook stays open. */
export function takeBridgeToken(earlier = location.href): boolean {
  const token = IN_ADDRESS.exec(location.hash)?.[1];
  if (!token || embeddedApp) return false;
  history.replaceState(null, "", earlier.replace(/#bridge=.*/, ""));
  useBridgeToken.setState({ token });
  try {
    sessionStorage.setItem(TOKEN_KEY, token);
  } catch {
    // Without storage it lasts until a reload.
  }
  return true;
}
