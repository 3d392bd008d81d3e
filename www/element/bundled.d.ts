// What scripts/lib/element.ts puts into the bundle, so that the element is one file and fetches nothing.
declare module "#bundled" {
  /** The core and then the manual's JSON, packed together with xz, in base64. */
  export const packed: string;
  export const coreLength: number;
  export const workerSource: string;
}

declare module "*.css" {
  const text: string;
  export default text;
}
