// Storage that goes wrong as it does on real devices. A tab's fault lasts until it is mended or reloaded.

/** To be added to a context before its pages open. */
export function faultyStorage() {
  const [open, put] = [IDBFactory.prototype.open, IDBObjectStore.prototype.put];
  const faults = (window.faults = { connections: [], isFull: false, isClosed: false });
  IDBFactory.prototype.open = function (...args) {
    if (faults.isClosed) throw new DOMException("The connection was lost.", "UnknownError");
    const request = open.apply(this, args);
    request.addEventListener("success", () => faults.connections.push(request.result));
    return request;
  };
  IDBObjectStore.prototype.put = function (...args) {
    if (faults.isFull) throw new DOMException("There is no room.", "QuotaExceededError");
    return put.apply(this, args);
  };
}

/** Closing a connection sends no `close` event. With `isClosed`, no other can be opened. */
export function breakStorage({ page }, fault = {}) {
  return page.evaluate((fault) => {
    Object.assign(window.faults, fault).connections.forEach((connection) => connection.close());
  }, fault);
}

export function mendStorage({ page }) {
  return page.evaluate(() => {
    Object.assign(window.faults, { isFull: false, isClosed: false });
  });
}

export function saved({ root }) {
  return root.getByText("Saved on this device").waitFor();
}
