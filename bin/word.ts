// The command's Word documents. Node has no canvas, so figures are drawn as SVG and then made into pictures.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Figure } from "../www/api/types.ts";
import { svg } from "../www/core/export.ts";
import { type Contents, PICTURE, pictures, type References, wordDocument } from "../www/core/office/document.ts";
import { writeOutput } from "./files.ts";

/** Set by the build. */
declare const REFERENCES: References;

export async function writeDocument(path: string, contents: Pick<Contents, "project" | "steps">): Promise<void> {
  const installed = (file: string): Buffer => readFileSync(createRequire(import.meta.url).resolve(file));
  const { initWasm, Resvg } = await import("@resvg/resvg-wasm");
  await initWasm(installed("@resvg/resvg-wasm/index_bg.wasm"));
  // It has Arial's widths, and a server may have no fonts of its own.
  const fontBuffers = [installed("@expo-google-fonts/arimo/400Regular/Arimo_400Regular.ttf")];
  const options = {
    fitTo: { mode: "zoom", value: PICTURE.scale },
    font: { fontBuffers, sansSerifFamily: "Arimo" },
  } as const;
  const png = (figure: Figure): Uint8Array => {
    const drawing = new Resvg(svg(figure, PICTURE.frame), options);
    const image = drawing.render();
    const bytes = image.asPng();
    for (const held of [image, drawing]) held.free();
    return bytes;
  };
  writeOutput(
    path,
    wordDocument({ ...contents, references: REFERENCES, pictures: await pictures(contents.steps, png) }),
  );
}
