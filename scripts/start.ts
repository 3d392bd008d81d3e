// Builds the site and serves it on loopback, at PORT or 8080.
import "./build.ts";
import { serve } from "./lib/server.ts";
import { site } from "./lib/site.ts";

const { url } = await serve(site, { port: Number(process.env.PORT ?? 8080) }).catch(() => serve(site));
console.log(`Fishwheel is at ${url}`);
