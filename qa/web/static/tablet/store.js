// IndexedDB. Queues outlive releases: a later version may add stores and fields, and must never drop one.

const STORES = ["queue", "photos", "sheets", "accounts"];
let opening;

function open() {
  opening ??= new Promise((resolve, reject) => {
    const request = indexedDB.open("siteqa", 1);
    request.onupgradeneeded = () => {
      for (const name of STORES) if (!request.result.objectStoreNames.contains(name)) request.result.createObjectStore(name);
    };
    request.onsuccess = () => {
      const database = request.result;
      database.onclose = database.onversionchange = () => { database.close(); opening = null; };
      resolve(database);
    };
    request.onerror = () => reject(request.error);
  });
  return opening;
}

/** One transaction over all the stores. It resolves once it is on the disk, to the results of the requests returned. */
async function transact(mode, work) {
  try {
    const transaction = (await open()).transaction(STORES, mode, { durability: "strict" });
    const done = new Promise((resolve, reject) => {
      transaction.oncomplete = resolve;
      transaction.onabort = () => reject(transaction.error);
    });
    let requests;
    try {
      requests = work(Object.fromEntries(STORES.map((name) => [name, transaction.objectStore(name)])));
    } catch (error) {
      done.catch(() => {});
      transaction.abort();
      throw error;
    }
    await done;
    return Array.isArray(requests) ? requests.map((request) => request.result) : null;
  } catch (error) {
    if (error?.name !== "QuotaExceededError") opening = null; // Safari drops connections while the app sleeps
    throw error;
  }
}

export const read = (work) => transact("readonly", work);
export const write = (work) => transact("readwrite", work);
