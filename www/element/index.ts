import { hosted } from "#bundled";
import { Calculator } from "./calculator.ts";
import { runtime } from "./runtime.ts";

// The download starts before anything is drawn. Each calculator reports a failure for itself.
if (hosted) runtime.module().catch(() => undefined);
// A page may well include the script twice.
if (!customElements.get("fishwheel-calculator")) customElements.define("fishwheel-calculator", Calculator);
