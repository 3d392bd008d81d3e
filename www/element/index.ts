import { Calculator } from "./calculator.ts";

// A page may well include the script twice.
if (!customElements.get("fishwheel-calculator")) customElements.define("fishwheel-calculator", Calculator);
