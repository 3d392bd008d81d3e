/** The filters that pick a method's Rust tests. */
export function rustModules(method: string): string[] {
  const shared = ["spawner-recruit", "state-space"].includes(method) ? ["goal_review::"] : [];
  return [`${method.replaceAll("-", "_")}::`, ...shared];
}
