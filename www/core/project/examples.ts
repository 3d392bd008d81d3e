import buskin from "../../../examples/projects/buskin.fishwheel.json" with { type: "json" };
import kenai from "../../../examples/projects/kenai.fishwheel.json" with { type: "json" };
import type { Method } from "../../api/types.ts";
import { fromStored, isProject, type Project } from "./project.ts";

export function exampleProjects(catalogue: Method[]): { name: string; project: Project }[] {
  return Object.entries({ kenai, buskin }).flatMap(([name, stored]) => {
    const project = fromStored(stored, catalogue);
    return isProject(project) ? [{ name, project }] : [];
  });
}
