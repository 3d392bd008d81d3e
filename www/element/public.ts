// The element's public types.
import type { Report } from "../api/types.js";

export interface FishwheelCalculator extends HTMLElement {
  /** The report on show, or undefined while there is none for the present inputs. */
  readonly report: Report | undefined;
}

declare global {
  interface HTMLElementTagNameMap {
    "fishwheel-calculator": FishwheelCalculator;
  }
  interface GlobalEventHandlersEventMap {
    "fishwheel-report": CustomEvent<Report>;
    "fishwheel-error": CustomEvent<{ message: string }>;
  }
}
