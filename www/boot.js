// Starts the page: compiles the module once, and runs it here and in each worker.
(async () => {
  const message = /** @type {HTMLElement} */ (document.getElementById("boot-message"));
  const here = /** @type {HTMLScriptElement} */ (document.currentScript).src;
  // The single file has no address for its script, and a sandboxed frame no origin to fetch from.
  const mayFetch = here.startsWith("http") && self.origin !== "null";

  /** Whether the smallest module with a vector type is valid here. */
  function hasSimd() {
    const module = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123];
    return typeof WebAssembly === "object" && WebAssembly.validate(new Uint8Array(module));
  }

  /** @type {Record<string, Promise<unknown>>} */
  const packs = {};

  /** A file of the site. @param {string} name @param {string} pack the script that holds it too */
  async function read(name, pack) {
    if (mayFetch) {
      const response = await fetch(new URL(name, here));
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      return response;
    }
    if (here && !globalThis.encarsiaFiles?.[name]) {
      packs[pack] ??= runScript(`packed-${pack}.js`);
      await packs[pack];
    }
    const packed = globalThis.encarsiaFiles?.[name];
    if (!packed) throw new Error("there is no such file");
    const bytes = Uint8Array.from(atob(packed), (byte) => byte.charCodeAt(0));
    return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip")));
  }

  /** @param {string} name */
  function runScript(name) {
    return new Promise((onload, reject) => {
      const [src, onerror] = [
        new URL(name, here).href,
        () => reject(new Error(`${name} is missing`)),
      ];
      document.head.append(
        Object.assign(document.createElement("script"), { src, onload, onerror }),
      );
    });
  }

  async function compile() {
    const response = await read("encarsia-app_bg.wasm", "module");
    // Streaming needs the right content type, which not every host sends.
    return response.headers.get("content-type") === "application/wasm"
      ? WebAssembly.compileStreaming(response)
      : WebAssembly.compile(await response.arrayBuffer());
  }

  /** A worker's whole life: the module comes first, then jobs. A job that fails gets `null`. */
  function work() {
    /** @type {Promise<unknown> | undefined} */
    let ready;
    self.onmessage = async ({ data }) => {
      if (ready === undefined) {
        ready = wasm_bindgen({ module_or_path: data });
        return;
      }
      try {
        await ready;
        const reply = wasm_bindgen.run_job(data);
        self.postMessage(reply, { transfer: [reply.buffer] });
      } catch {
        self.postMessage(null);
      }
    };
  }

  if (!hasSimd()) {
    message.textContent =
      "Encarsia needs WebAssembly with SIMD, which this browser lacks or has turned off. " +
      "Chrome 109, Firefox 128, Safari 16.4 and later versions have all that it needs.";
    return;
  }
  try {
    const [glue, module] = await Promise.all([
      read("encarsia-app.js", "module").then((response) => response.text()),
      compile(),
    ]);
    const script = URL.createObjectURL(
      new Blob([glue, `;(${work})();`], { type: "text/javascript" }),
    );
    globalThis.encarsiaHost = {
      spawnWorker() {
        const worker = new Worker(script);
        worker.postMessage(module);
        return worker;
      },
      async readContent(path) {
        return (await read(`content/${path}`, "content")).text();
      },
      download(name, bytes) {
        const href = URL.createObjectURL(new Blob([bytes]));
        Object.assign(document.createElement("a"), { href, download: name }).click();
        setTimeout(() => URL.revokeObjectURL(href), 60_000);
      },
      tellState(query, names, values, start, problems) {
        const params = Object.fromEntries(names.map((name, index) => [name, values[index]]));
        parent.postMessage(
          { encarsia: "state", state: { query, params, start: [...start], problems } },
          "*",
        );
      },
      tellHeight(height) {
        parent.postMessage({ encarsia: "height", height }, "*");
      },
      orderOf({ source, data }) {
        return source === parent && data?.encarsia === "open" ? String(data.link) : undefined;
      },
    };
    await wasm_bindgen({ module_or_path: module });
    message.remove();
  } catch (error) {
    message.textContent = `Encarsia could not start: ${error instanceof Error ? error.message : error}.`;
  }
})();
