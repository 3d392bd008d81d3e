// Keeps a canvas drawn at its size on screen, and turns a drag across it into a range of values.
import { nothing } from "lit";
import { AsyncDirective, directive, type ElementPart } from "lit/async-directive.js";
import type { Figure } from "../../api/types.ts";
import { core } from "../../core/engine.ts";
import { Readout, type Spot } from "./readout.ts";

interface Drag {
  set(lower: number, upper: number): void;
  /** A finger on a plot is usually scrolling or reading it, so it sets nothing until the user has asked. */
  takesTouch: boolean;
  end(): void;
}

interface Scale {
  min: number;
  max: number;
  log: boolean;
  start: number;
  end: number;
}

/** A shorter movement is a click. */
const SHORTEST_DRAG = 8;

class Plot extends AsyncDirective {
  private canvas?: HTMLCanvasElement;
  private wanted?: { figure: Figure; dark: boolean; onDrag?: Drag };
  private drawn?: { figure: Figure; dark: boolean; width: number; x: Scale; spots?: Spot[] };
  private readout?: Readout;
  // Drawing changes the canvas's height, which must not happen inside the observer's own callback.
  private readonly resizes = new ResizeObserver(() => requestAnimationFrame(() => this.draw()));

  render(figure: Figure, dark: boolean, onDrag?: Drag): typeof nothing {
    this.wanted = { figure, dark, onDrag };
    return nothing;
  }

  override update({ element }: ElementPart, args: Parameters<this["render"]>): typeof nothing {
    if (!this.canvas) {
      this.canvas = element as HTMLCanvasElement;
      this.canvas.addEventListener("pointerdown", (event) => this.drag(event));
      this.reconnected();
    }
    const [figure, dark, onDrag] = args;
    // The observer makes the first drawing, once the answer has been painted. A redraw waits only for the render to end.
    if (this.drawn && (figure !== this.drawn.figure || dark !== this.drawn.dark)) queueMicrotask(() => this.draw());
    return this.render(figure, dark, onDrag);
  }

  protected override disconnected(): void {
    this.resizes.disconnect();
  }

  protected override reconnected(): void {
    if (this.canvas) this.resizes.observe(this.canvas);
  }

  private draw(): void {
    const width = this.canvas?.clientWidth;
    if (!this.canvas || !this.wanted || !width) return;
    const { figure, dark } = this.wanted;
    // A redraw makes every figure anew, and leaves most as they were.
    if (dark === this.drawn?.dark && width === this.drawn.width && isSame(figure, this.drawn.figure)) {
      this.drawn.figure = figure;
      return;
    }
    // Only now is the canvas in the page, where the readout can go beside it.
    (this.readout ??= new Readout(this.canvas, () => this.spots())).show();
    // At least double, because plotters rounds to whole pixels and curves would show steps.
    const [x] = core().draw(this.canvas, figure, { width, dark, standalone: false }, Math.max(devicePixelRatio, 2)) as [
      Scale,
    ];
    this.drawn = { figure, dark, width, x };
  }

  private spots(): Spot[] {
    if (!this.drawn) return [];
    const { figure, width, dark } = this.drawn;
    return (this.drawn.spots ??= core().spots(figure, { width, dark, standalone: false }) as Spot[]);
  }

  private drag(down: PointerEvent): void {
    const [canvas, onDrag, x] = [this.canvas, this.wanted?.onDrag, this.drawn?.x];
    if (!canvas || !onDrag || !x || down.button !== 0) return;
    if (down.pointerType !== "mouse" && !onDrag.takesTouch) return;
    const pixel = ({ clientX }: PointerEvent): number =>
      Math.min(Math.max(clientX - canvas.getBoundingClientRect().left, x.start), x.end);
    const ends = (event: PointerEvent): [number, number] => [
      Math.min(pixel(down), pixel(event)),
      Math.max(pixel(down), pixel(event)),
    ];
    const shade = ([from, to]: [number, number]): void => {
      canvas.parentElement?.style.setProperty("--drag-from", `${from}px`);
      canvas.parentElement?.style.setProperty("--drag-width", `${to - from}px`);
    };
    const dragging = new AbortController();
    const follow = (event: PointerEvent): void => {
      const [from, to] = ends(event);
      shade([from, to]);
      if (to - from >= SHORTEST_DRAG) onDrag.set(valueAt(x, from), valueAt(x, to));
    };
    const finish = (event: PointerEvent): void => {
      if (event.type === "pointerup") follow(event);
      dragging.abort();
      shade([0, 0]);
      onDrag.end();
    };
    canvas.setPointerCapture(down.pointerId);
    canvas.addEventListener("pointermove", follow, { signal: dragging.signal });
    canvas.addEventListener("pointerup", finish, { signal: dragging.signal });
    canvas.addEventListener("pointercancel", finish, { signal: dragging.signal });
  }
}

function isSame(one: Figure, other: Figure): boolean {
  return one === other || JSON.stringify(one) === JSON.stringify(other);
}

/** Rounded to three digits, which is all that a pointer can mean. */
function valueAt({ min, max, log, start, end }: Scale, pixel: number): number {
  const part = (pixel - start) / (end - start);
  return Number((log ? min * (max / min) ** part : min + part * (max - min)).toPrecision(3));
}

export async function png(figure: Figure, frame: object, scale: number): Promise<Uint8Array> {
  const canvas = document.createElement("canvas");
  core().draw(canvas, figure, frame, scale);
  const image = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve));
  if (!image) throw new Error(`The browser could not make a picture of “${figure.title}”. Download it as SVG.`);
  return new Uint8Array(await image.arrayBuffer());
}

export const plot = directive(Plot);
