import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./shell/App.tsx";
import { takeBridgeToken } from "./shell/bridge-token.ts";
import { followAddress } from "./shell/opening.ts";
import "./styles/base.css";
import "./styles/controls.css";
import "./shell/shell.css";

addEventListener("hashchange", ({ oldURL }) => {
  if (!takeBridgeToken(oldURL)) void followAddress();
});
takeBridgeToken();
void followAddress();

const root = document.getElementById("root");
if (root) {
  createRoot(root).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
}
