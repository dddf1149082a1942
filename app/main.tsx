import { StrictMode } from "react";
import { createRoot } from "react-dom/client";
import { App } from "./shell/App.tsx";
import { followAddress } from "./shell/opening.ts";
import "./styles/base.css";
import "./styles/controls.css";
import "./shell/shell.css";

addEventListener("hashchange", () => void followAddress());
void followAddress();

const root = document.getElementById("root");
if (root) {
  createRoot(root).render(
    <StrictMode>
      <App />
    </StrictMode>,
  );
}
