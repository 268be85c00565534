import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { Router } from "wouter";
import { queryClient } from "./api/hooks.js";
import { App } from "./app.js";
import { BASE_PATH } from "./ui/address.js";
import "@fontsource-variable/inter/wght.css";
import "./styles/theme.css";
import "./styles/layout.css";
import "./styles/controls.css";
import "./styles/results.css";
import "./styles/tables.css";
import "./styles/charts.css";
import "./styles/forms.css";
import "./styles/print.css";

const container = document.getElementById("workbench");
if (container) {
  createRoot(container).render(
    <QueryClientProvider client={queryClient}>
      <Router base={BASE_PATH}>
        <App />
      </Router>
    </QueryClientProvider>,
  );
}
