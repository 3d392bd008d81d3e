// Living in someone else's page: under its sticky menu, and above its anchors.

const SETTLING_MS = 1000;

/** Tells `onChange` how far down the screen a menu of the host's reaches, whenever that may have changed. */
export function watchMenu(element: HTMLElement, onChange: (bottom: number) => void, signal: AbortSignal): void {
  const isPinned = (other: Element): boolean =>
    other !== element && !other.contains(element) && /fixed|sticky/.test(getComputedStyle(other).position);
  const measure = (): void => {
    const { left, width } = element.getBoundingClientRect();
    const pinned = document.elementsFromPoint(left + width / 2, 1).filter(isPinned);
    // Anything taller is a backdrop.
    const bottoms = pinned.map((menu) => menu.getBoundingClientRect().bottom).filter((end) => end < innerHeight / 2);
    onChange(Math.max(0, ...bottoms));
  };
  for (const name of ["scroll", "resize"]) addEventListener(name, measure, { passive: true, signal });
}

/** The browser goes to an anchor while the element is still empty, so it is gone to again until the reader moves. */
export function keepAnchor(element: HTMLElement, signal: AbortSignal): void {
  const [visit] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  // A reload or Back has a place of its own to return to.
  if (!location.hash || (visit && visit.type !== "navigate")) return;
  const growth = new ResizeObserver(() => {
    const anchor = document.querySelector(":target");
    if (anchor && element.compareDocumentPosition(anchor) & Node.DOCUMENT_POSITION_FOLLOWING) anchor.scrollIntoView();
  });
  const stop = (): void => growth.disconnect();
  growth.observe(element);
  signal.addEventListener("abort", stop);
  for (const name of ["wheel", "pointerdown", "keydown", "fishwheel-report", "fishwheel-error"]) {
    // The first result is drawn just after it is announced.
    const later = name.startsWith("fishwheel") ? () => setTimeout(stop, SETTLING_MS) : stop;
    addEventListener(name, later, { passive: true, capture: true, once: true, signal });
  }
}
