import { readFile } from "node:fs/promises";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { extname, join, posix } from "node:path";
import { gzipSync } from "node:zlib";

const TYPES: Record<string, string> = {
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript; charset=utf-8",
  ".css": "text/css",
  ".json": "application/json",
  ".webmanifest": "application/manifest+json",
  ".svg": "image/svg+xml",
  ".png": "image/png",
  ".wasm": "application/wasm",
};

export interface Served {
  url: string;
  server: Server;
  close(): Promise<void>;
}

/** A plain static host on loopback, with no special headers. Port 0 takes any free one. */
export function serve(folder: string, { port = 0, gzip = false } = {}): Promise<Served> {
  const server = createServer((request, response) => {
    const send = async (): Promise<void> => {
      const path = decodeURIComponent(new URL(request.url ?? "/", "http://localhost").pathname).replaceAll("\\", "/");
      const file = join(folder, posix.normalize(path.endsWith("/") ? `${path}index.html` : path));
      const content = await readFile(file);
      response.setHeader("content-type", TYPES[extname(file)] ?? "application/octet-stream");
      if (gzip) response.setHeader("content-encoding", "gzip");
      response.end(gzip ? gzipSync(content) : content);
    };
    send().catch(() => response.writeHead(404).end("Not found"));
  });
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      server.close(() => resolve());
      server.closeAllConnections();
    });
  return new Promise((resolve, reject) => {
    server.once("error", reject);
    server.listen(port, "127.0.0.1", () =>
      resolve({ url: `http://127.0.0.1:${(server.address() as AddressInfo).port}/`, server, close }),
    );
  });
}
