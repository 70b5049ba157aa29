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

/** @param {string} name @param {object} request */
function ask(name, request = {}) {
    const answer = call(
        name,
        JSON.stringify(request, (_, value) => forC(value)),
    );
    const text = runtime.UTF8ToString(answer);
    runtime._free(answer);
    return JSON.parse(text);
}

/** @param {number} canvas the address of a struct canvas @returns {Pixels} */
function pixelsAt(canvas) {
    const [width, height, start] = runtime.HEAPU32.subarray(canvas / 4, canvas / 4 + 3);
    return { width, height, pixels: runtime.HEAPU32.subarray(start / 4, start / 4 + width * height) };
}

/** @param {OpenRequest} request @returns {CartFacts} */
export const look = (request) => ask("look", request);

/** @param {OpenRequest} request @returns {Opened | Refusal} */
export const open = (request) => ask("open", request);

/** @param {string} line @param {boolean} typed */
export const command = (line, typed) =>
    runtime.ccall("web_command", null, ["string", "boolean"], [line, typed], { async: true });

/** @param {string} line @returns {{kept: string, words: string[]}} */
export const complete = (line) => ask("complete", { line });

/** @returns {{key: string, title: string, help: string, choices: {value: string, label: string}[]}[]} */
export const settings = () => ask("settings");

export const save = () => runtime._web_save();

/** @returns {View} */
export const view = () => ask("view");

export const screen = () => pixelsAt(runtime._web_screen());
export const panel = () => pixelsAt(runtime._web_panel());
/** @param {string} text */
export const lettering = (text) => pixelsAt(call("lettering", text));

/** @param {{operation: string, operands: string[], assumptions: string[], decimal: boolean}} request
 * @returns {Operation | Refusal} */
export const operate = (request) => ask("operate", request);

/** @param {{logs: string[], decimal?: boolean, skipDamaged?: boolean, console?: string}} request @returns {Verdict} */
export const judge = (request) => ask("judge", request);
