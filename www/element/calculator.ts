import { html, LitElement, type PropertyValues, type TemplateResult, unsafeCSS } from "lit";
import { property, state } from "lit/decorators.js";
import type { Report } from "../api/types.ts";
import { messageOf } from "../core/errors.ts";
import { followAddress, nameInAddress } from "./address.ts";
import { offeredMethods, readPreload } from "./attributes.ts";
import { keepAnchor, watchMenu } from "./host-page.ts";
import { defaultScope, placeOnPage } from "./place.ts";
import type { FishwheelCalculator } from "./public.ts";
import { catalogue as declared, loadManual, runtime } from "./runtime.ts";
import { atRisk } from "./state/autosave.ts";
import type { Outcome } from "./state/computation.ts";
import { Session } from "./state/session.ts";
import { watch } from "./state/store.ts";
import base from "./styles/base.css";
import inputs from "./styles/inputs.css";
import layout from "./styles/layout.css";
import print from "./styles/print.css";
import projects from "./styles/projects.css";
import results from "./styles/results.css";
import { calculatorView } from "./views/calculator.ts";
import { printView } from "./views/print.ts";
import { View } from "./views/view.ts";

const darkDevice = matchMedia("(prefers-color-scheme: dark)");

/** `<fishwheel-calculator>`. Its attributes and events are described in docs/embedding.md. */
export class Calculator extends LitElement implements FishwheelCalculator {
  static override styles = [base, layout, inputs, results, projects, print].map(unsafeCSS);

  @property() method?: string;
  @property() methods?: string;
  @property() src?: string;
  @property() analysis?: string;
  @property() theme?: string;
  @property({ attribute: "results-only", type: Boolean }) resultsOnly = false;
  @property({ attribute: "storage-key" }) storageKey?: string;
  /** Set by Fishwheel's own page, which has a front door, and whose address names what is on show. */
  @property({ attribute: "owns-address", type: Boolean }) ownsAddress = false;

  @state() private view?: View;
  @state() private failure?: string;
  @state() private printing = false;
  private listening?: AbortController;
  private attempt = 0;

  get report(): Report | undefined {
    return this.view?.session.report;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    const options = { signal: (this.listening = new AbortController()).signal };
    darkDevice.addEventListener("change", () => this.requestUpdate(), options);
    addEventListener("hashchange", () => void (this.view && followAddress(this.view.session, this.where)), options);
    addEventListener("beforeprint", () => this.setPrinting(true), options);
    addEventListener("afterprint", () => this.setPrinting(false), options);
    watch((key) => this.view?.session.refresh(key), options.signal);
    // A tab in the background may have been frozen, and heard nothing.
    for (const name of ["focus", "pageshow", "visibilitychange"])
      addEventListener(name, () => this.view?.session.refresh(), options);
    addEventListener("beforeunload", (event) => this.ownsAddress && atRisk.size > 0 && event.preventDefault(), options);
    if (!this.ownsAddress) {
      const root = (): HTMLElement | null => this.renderRoot.querySelector(".root");
      watchMenu(this, (bottom) => root()?.style.setProperty("--top", `${bottom}px`), options.signal);
      keepAnchor(this, options.signal);
    }
    // A host may move the element at any moment, even before it has opened.
    if (this.view?.session.draft || this.view?.session.isAtDoor) this.view.session.resume();
    else if (this.hasUpdated) void this.start();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listening?.abort();
    this.attempt++;
    this.view?.session.close();
  }

  protected override updated(changed: PropertyValues): void {
    const setup = ["method", "methods", "src", "analysis", "resultsOnly", "storageKey"];
    if (setup.some((name) => changed.has(name))) void this.start();
  }

  protected override render(): TemplateResult {
    const dark = !this.printing && (this.theme === "dark" || (this.theme !== "light" && darkDevice.matches));
    const { view } = this;
    if (view) view.dark = dark;
    const waiting = this.failure
      ? html`<p class="banner error" role="alert">${this.failure}</p>`
      : html`<p class="loading" role="status">Loading the calculator…</p>`;
    const printed = this.printing && view ? printView(view) : undefined;
    return html`<div class="root ${dark ? "dark" : ""} ${printed ? "printing" : ""}" lang="en">
      <div class="screen" ?hidden=${printed !== undefined}>
        ${view?.session.draft || view?.session.isAtDoor ? calculatorView(view) : waiting}
      </div>
      ${printed}
    </div>`;
  }

  private async start(): Promise<void> {
    const attempt = ++this.attempt;
    this.view?.session.close();
    this.view = this.failure = undefined;
    if (!this.isConnected) return;
    try {
      const catalogue = await declared();
      const preload = await readPreload(this, catalogue);
      if (attempt !== this.attempt) return;
      const offered = offeredMethods(this, preload?.work, catalogue);
      const named = this.storageKey ? { name: this.storageKey, formers: [] } : defaultScope(this, this.ownsAddress);
      const scope = this.resultsOnly || this.storageKey === "none" ? undefined : named;
      const session: Session = new Session(
        runtime,
        {
          catalogue,
          offered,
          scope,
          preload,
          resultsOnly: this.resultsOnly,
          hasDoor: this.ownsAddress && !preload && !this.resultsOnly,
        },
        {
          onChange: () => this.requestUpdate(),
          onOutcome: (outcome) => this.announce(outcome),
          onMove: (chosen) => {
            nameInAddress(session, chosen, this.where);
            this.requestUpdate();
          },
        },
      );
      this.view = new View(session, this);
      if (!(await followAddress(session, this.where))) await session.showOwn(this.method);
    } catch (error) {
      if (attempt !== this.attempt) return;
      this.failure = messageOf(error);
      this.emit("fishwheel-error", { message: this.failure });
    }
  }

  private get where(): { place: string; own?: string } {
    return { place: placeOnPage(this), own: this.analysis };
  }

  private announce(outcome: Outcome): void {
    // A result shows parts of the manual, which arrives last. Opening it reports any failure.
    if ("report" in outcome)
      loadManual().then(
        () => this.requestUpdate(),
        () => undefined,
      );
    // A copy, so that a listener cannot change what the page shows.
    if ("report" in outcome) this.emit("fishwheel-report", structuredClone(outcome.report));
    else this.emit("fishwheel-error", { message: outcome.failure.message });
  }

  private emit(name: string, detail: unknown): void {
    void this.updateComplete.then(() =>
      this.dispatchEvent(new CustomEvent(name, { detail, bubbles: true, composed: true })),
    );
  }

  /** The browser lays out the print as soon as this returns, so the update cannot wait. */
  private setPrinting(printing: boolean): void {
    this.printing = printing;
    this.performUpdate();
  }
}
