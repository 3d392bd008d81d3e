// Every example that an earlier build has too, beside that build.
import { commit, compare, earlier } from "./earlier.ts";
import { megabytes, target } from "./harness.ts";

const SLOWEST = 1.1;

for (const { name: method, examples } of earlier.methods()) {
  for (const { name, tables, options } of examples) {
    const request = { method, tables, options };
    const first = await compare(request, 1);
    const { now, before } = await compare(request, Math.min(61, Math.max(3, Math.round(1 / first.before))));
    const times = `${(now * 1e3).toFixed(1)} ms, ${(now / before).toFixed(2)} of the time of ${commit}`;
    target(`${method}, ${name}: ${times}`, now <= SLOWEST * before);
  }
}
console.log(`Peak memory: ${megabytes().toFixed(1)} MB`);
