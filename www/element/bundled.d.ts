// What scripts/lib/element.ts puts into the bundle. scripts/lib/pack.ts describes the stream.
declare module "#bundled" {
  export const hosted: boolean;
  /** In base64. */
  export const head: string;
  /** In base64, or on the hosted page its address. */
  export const rest: string;
  export const restLength: number;
  export const ends: number[];
  export const layout: import("./lanes.ts").Layout;
}

declare module "*.css" {
  const text: string;
  export default text;
}
