// The page for iframes. Its address holds the element's attributes.

const ATTRIBUTES = ["method", "methods", "src", "analysis", "results-only", "theme", "storage-key"];

function show(): void {
  const given = new URLSearchParams(`${location.hash.slice(1)}&${location.search.slice(1)}`);
  const calculator = document.createElement("fishwheel-calculator");
  for (const name of ATTRIBUTES) {
    const value = given.get(name);
    if (value !== null) calculator.setAttribute(name, value);
  }
  document.querySelector("fishwheel-calculator")?.remove();
  document.querySelector("main")?.append(calculator);
}

addEventListener("hashchange", show);
show();

export {};
