import * as fishwheel from "../../dist/node.js";

await fishwheel.init();
export const methods = fishwheel.methods();
