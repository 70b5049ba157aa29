// The functions of ../web.h, in JavaScript's terms.
/* global loadCore, packedWasm */

/** @type {Runtime} */
let runtime;
/** @type {Files} */
export let files;

/** @param {Host} host */
export async function startCore(host) {
    const packed = new Blob([Uint8Array.from(atob(packedWasm), (letter) => letter.charCodeAt(0))]);
    const unpacked = packed.stream().pipeThrough(new DecompressionStream("gzip"));
    const wasmBinary = await new Response(unpacked).arrayBuffer();
    runtime = await loadCore({ host, wasmBinary, stdin: () => null });
    files = runtime.FS;
}

/** Emscripten's ccall cannot be used while a command waits, so this does its work.
 * @param {string} name @param {string} text */
function call(name, text) {
    const argument = runtime.allocateUTF8(text);
    const result = runtime[`_web_${name}`](argument);
    runtime._free(argument);
    return result;
}

/** The C takes no zero bytes, and no halves of characters. @param {unknown} value */
const forC = (value) => (typeof value === "string" ? value.replace(/[\0\p{Cs}]/gu, "\uFFFD") : value);

/** @param {object} request */
const spell = (request) => JSON.stringify(request, (_, value) => forC(value));

/** @param {number} answer the address of its text */
function take(answer) {
    const text = runtime.UTF8ToString(answer);
    runtime._free(answer);
    return JSON.parse(text);
}

/** @param {string} name @param {object} request */
const ask = (name, request = {}) => take(call(name, spell(request)));

/** While a view replays the history, the console's saved memory is that of the past. */
let isInThePast = false;

export const save = () => isInThePast || runtime._web_save();

/** @param {string} name @param {object} request */
async function replay(name, request) {
    save();
    isInThePast = true;
    const result = await runtime.ccall(`web_${name}`, "number", ["string"], [spell(request)], { async: true });
    isInThePast = false;
    return result;
}

/** @param {string} view @param {object} details */
const inspect = async (view, details = {}) => take(await replay("inspect", { view, ...details }));

/** @param {number} canvas the address of a struct canvas @returns {Pixels} */
function pixelsAt(canvas) {
    const [width, height, start] = runtime.HEAPU32.subarray(canvas / 4, canvas / 4 + 3);
    return { width, height, pixels: runtime.HEAPU32.subarray(start / 4, start / 4 + width * height) };
}

/** @param {OpenRequest} request @returns {CartFacts} */
export const look = (request) => ask("look", request);

/** @param {OpenRequest} request @returns {object | Refusal} */
export const open = (request) => ask("open", request);

/** @param {string} line @param {boolean} typed */
export const command = async (line, typed) =>
    0 !== await runtime.ccall("web_command", "number", ["string", "boolean"], [line, typed], { async: true });

/** @param {string} line @returns {{kept: string, words: string[]}} */
export const complete = (line) => ask("complete", { line });

/** @returns {{key: string, title: string, help: string, choices: {value: string, label: string}[]}[]} */
export const settings = () => ask("settings");

/** @returns {View} */
export const view = () => ask("view");

/** @returns {Promise<{files: string[]}>} */
export const sourceFiles = () => inspect("files");
/** @param {string} of a file @returns {Promise<{lines: string[]}>} */
export const source = (of) => inspect("source", { of });
/** @returns {Promise<Record<"watches" | "locals" | "globals", Variable[]>>} */
export const variables = () => inspect("variables");
/** @param {string} of an expression @returns {Promise<{rows: Variable[]}>} */
export const children = (of) => inspect("children", { of });
/** @param {string} of an address @returns {Promise<Memory | Refusal>} */
export const memory = (of) => inspect("memory", { of });
/** @returns {Promise<Profile | Refusal>} */
export const frames = () => inspect("frames");
/** @param {boolean} back @returns {Promise<{ticks: number, whole: boolean, sprites: Sprite[]} | Refusal>} */
export const sprites = (back) => inspect("sprites", { back });
/** @param {{sprite?: number, back?: boolean, collisions?: boolean}} request */
export const drawing = async (request) => pixelsAt(await replay("drawing", request));

/** @param {{zip: string, folder: string, extensions: string[]}} request
 * @returns {{name: string, path: string | null}[]} */
export const unzip = (request) => ask("unzip", request);

export const screen = () => pixelsAt(runtime._web_screen());
export const panel = () => pixelsAt(runtime._web_panel());
/** @param {string} text */
export const lettering = (text) => pixelsAt(call("lettering", text));

/** @param {{operation: string, operands: string[], assumptions: string[], decimal: boolean}} request
 * @returns {Operation | Refusal} */
export const operate = (request) => ask("operate", request);

/** @param {{logs: string[], decimal?: boolean, skipDamaged?: boolean, console?: string}} request @returns {Verdict} */
export const judge = (request) => ask("judge", request);
