// The values of the mark that is pointed at, tapped, or reached by the arrow keys.
import { html, nothing, render } from "lit";
import { typeset } from "./words.ts";

/** See src/plot/spots.rs. */
export interface Spot {
  layer: number;
  area: [left: number, top: number, right: number, bottom: number];
  handicap: number;
  lines: string[];
}

/** A little more than a fingertip covers. */
const REACH = 44;
const GAP = 12;

export class Readout {
  private shown?: Spot;
  private readonly ring = Object.assign(document.createElement("div"), { className: "ring", hidden: true });
  private readonly label = Object.assign(document.createElement("div"), { className: "tip readout" });

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly spots: () => Spot[],
  ) {
    this.label.setAttribute("role", "status");
    canvas.after(this.ring, this.label);
    canvas.addEventListener("pointerdown", (event) => this.point(event));
    canvas.addEventListener("pointermove", (event) =>
      event.buttons && event.pointerType === "mouse" ? this.show() : this.point(event),
    );
    canvas.addEventListener("pointerleave", (event) => event.pointerType === "touch" || this.show());
    canvas.addEventListener("pointercancel", () => this.show());
    canvas.addEventListener("blur", () => this.show());
    canvas.addEventListener("keydown", (event) => this.step(event));
  }

  /** With no spot, clears it. */
  show(spot?: Spot): void {
    if (spot === this.shown) return;
    const { ring, label, canvas } = this;
    [this.shown, ring.hidden] = [spot, !spot];
    const [name, ...values] = spot?.lines ?? [];
    const lines = [
      name ? html`<strong>${typeset(name)}</strong>` : nothing,
      values.map((line) => html`<span>${typeset(line)}</span>`),
    ];
    render(spot ? html`<p>${lines}</p>` : nothing, label);
    if (!spot) return;
    const [left, top, right, bottom] = spot.area;
    const px = (length: number): string => `${length}px`;
    Object.assign(ring.style, { left: px(left), top: px(top), width: px(right - left), height: px(bottom - top) });
    label.style.left = "0";
    const [width, height] = [label.offsetWidth, label.offsetHeight];
    label.style.left = px(Math.max(Math.min((left + right - width) / 2, canvas.clientWidth - width), 0));
    label.style.top = px(top > height / 2 ? top - height - GAP : Math.min(bottom, top + height) + GAP);
  }

  private point({ offsetX: x, offsetY: y }: PointerEvent): void {
    let [nearest, least]: [Spot | undefined, number] = [undefined, REACH];
    for (const spot of this.spots()) {
      const [left, top, right, bottom] = spot.area;
      const distance = spot.handicap + Math.hypot(Math.max(left - x, 0, x - right), Math.max(top - y, 0, y - bottom));
      if (distance < least) [nearest, least] = [spot, distance];
    }
    this.show(nearest);
  }

  /** Left and right go along a series, and up and down between them. */
  private step(event: KeyboardEvent): void {
    if (event.key === "Escape") return this.show();
    const all = this.spots().toSorted((one, other) => one.handicap - other.handicap);
    const from = this.shown ?? all[0];
    if (!from || event.altKey || event.metaKey) return;
    const layers = [...new Set(all.map(({ layer }) => layer))];
    const series = (layer?: number): Spot[] => all.filter((spot) => spot.layer === layer);
    const along = series(from.layer);
    const beside = (turn: number): Spot | undefined => {
      const distance = ({ area }: Spot): number =>
        Math.abs(area[0] - from.area[0]) + Math.abs(area[1] - from.area[1]) / 1e3;
      const next = layers.at((layers.indexOf(from.layer) + turn) % layers.length);
      return series(next).sort((one, other) => distance(one) - distance(other))[0];
    };
    const moves: Record<string, () => Spot | undefined> = {
      ArrowRight: () => along[along.indexOf(from) + 1],
      ArrowLeft: () => along[along.indexOf(from) - 1],
      ArrowDown: () => beside(1),
      ArrowUp: () => beside(-1),
      Home: () => along[0],
      End: () => along.at(-1),
    };
    const move = moves[event.key];
    if (!move) return;
    event.preventDefault();
    this.show(this.shown || event.key === "End" ? (move() ?? from) : from);
  }
}
