// An agency's own page, with Fishwheel's script on another origin.
import { after } from "node:test";
import { serve } from "../../scripts/lib/server.ts";
import { scratch, scratchFile } from "../node/command.js";
import { host } from "./harness.js";

export const agency = await serve(scratch);
after(agency.close);
scratchFile("favicon.ico", "");

export const SCRIPT = `<script src="${host.url}fishwheel.js" defer></script>`;

export function agencyPage({ open, allow }, html, address = "") {
  allow(agency.url);
  scratchFile("index.html", `<!doctype html><html lang="en"><title>Agency</title>${html}`);
  return open(agency.url + address);
}
