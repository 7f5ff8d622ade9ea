// The public module. It loads the engine wherever it runs; encarsia.d.ts documents it.
import load, * as engine from "./encarsia-bindings.js";

/** @type {Promise<void> | undefined} */
let loading;
let ready = false;

/** @returns {Promise<Response | BufferSource>} */
async function besideThisFile() {
  const url = new URL("encarsia-bindings_bg.wasm", import.meta.url);
  if (url.protocol === "file:" && "process" in globalThis) {
    // Node cannot fetch a file. The name is a variable so that bundlers leave it alone.
    const files = "node:fs/promises";
    return (await import(/* webpackIgnore: true */ /* @vite-ignore */ files)).readFile(url);
  }
  // The development server of Vite 6 runs a copy of this file in a cache, without the engine.
  const inPackage = url.href.replace(/\/\.vite\/deps\/(?=[^/]*$)/, "/encarsia/dist/");
  const response = await fetch(inPackage);
  // A development server answers with its index page where it has no file.
  if (response.ok && !response.headers.get("content-type")?.includes("html")) return response;
  throw refusal(
    `the engine is not at ${inPackage}. Pass init() the address of encarsia-bindings_bg.wasm`,
  );
}

/** @param {string} message */
function refusal(message) {
  return Object.assign(new Error(message), { name: "EncarsiaError" });
}

/** @type {typeof import("./encarsia.js").default} */
const init = (source) => {
  loading ??= (async () => {
    await load({ module_or_path: source ?? (await besideThisFile()) });
    engine.checkArithmetic();
    ready = true;
  })().catch((error) => {
    loading = undefined;
    throw error;
  });
  return loading;
};
export default init;

/**
 * @template {(request: never) => unknown} Call
 * @param {Call} call
 * @returns {Call}
 */
function afterInit(call) {
  /** @param {never} request */
  const guarded = (request) => {
    if (ready) return call(request);
    throw refusal("await init() before any other call");
  };
  return /** @type {Call} */ (guarded);
}

export const models = afterInit(engine.models);
export const describe = afterInit(engine.describe);
export const iterate = afterInit(engine.iterate);
export const classify = afterInit(engine.classify);
export const lyapunov = afterInit(engine.lyapunov);
export const sweep = afterInit(engine.sweep);
export const attractor = afterInit(engine.attractor);
export const bifurcations = afterInit(engine.bifurcations);
export const hysteresis = afterInit(engine.hysteresis);
export const manifolds = afterInit(engine.manifolds);
export const stabilize = afterInit(engine.stabilize);
export const plane = afterInit(engine.plane);
export const curves = afterInit(engine.curves);
export const basins = afterInit(engine.basins);
export const demography = afterInit(engine.demography);
export const ensemble = afterInit(engine.ensemble);
export const risk = afterInit(engine.risk);
export const fluctuations = afterInit(engine.fluctuations);
export const invasion = afterInit(engine.invasion);
export const lattice = afterInit(engine.lattice);
export const ripples = afterInit(engine.ripples);
export const fronts = afterInit(engine.fronts);
export const persistence = afterInit(engine.persistence);
export const table = afterInit(engine.table);
export const fit = afterInit(engine.fit);
