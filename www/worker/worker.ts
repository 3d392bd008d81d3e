import * as engine from "../core/engine.ts";
import { isInputError, messageOf } from "../core/errors.ts";
import { workbook } from "../core/export.ts";
import { wordDocument } from "../core/office/document.ts";
import { outgoing } from "../core/outgoing.ts";
import type { FromWorker, Jobs, ToWorker } from "./protocol.ts";

const send = (message: FromWorker): void => postMessage(message);

const jobs: Jobs = {
  preview: engine.preview,
  pieces: engine.pieces,
  unions: engine.unions,
  join: engine.join,
  step: (...args) => engine.step(...args, (stage, fraction) => send({ stage, fraction })),
  workbook,
  outgoing,
  wordDocument,
};

let started: Promise<void> | undefined;

async function handle(message: ToWorker): Promise<void> {
  if ("module" in message) {
    started = engine.start(message.module);
    return;
  }
  try {
    await started;
    send({ result: (jobs[message.job] as (...args: unknown[]) => unknown)(...message.args) });
  } catch (error) {
    const place = isInputError(error)
      ? { table: error.table, row: error.row, option: error.option, choices: error.choices }
      : {};
    send({ failure: { message: messageOf(error), ...place }, fatal: !isInputError(error) });
  }
}

addEventListener("message", (event: MessageEvent<ToWorker>) => void handle(event.data));
