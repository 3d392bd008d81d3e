// What scripts/lib/element.ts puts into the bundle, so that the element is one file and fetches nothing.
declare module "#bundled" {
  /** The core, packed with xz, in base64. */
  export const wasm: string;
  export const workerSource: string;
  /** The pages of docs/ as HTML, by their path there. */
  export const manual: Record<string, { title: string; sections: { heading: string; html: string }[] }>;
}

declare module "*.css" {
  const text: string;
  export default text;
}
