// Memory as the CPU sees it, from an address or an expression that is read again at each stop.
import { redraw } from "./commands.js";
import * as core from "./core.js";
import { find, hex, make, onSubmit, part } from "./dom.js";
import { suggest } from "./prompt.js";

const ROW_BYTES = 8;
const LAST_ADDRESS = 0xffff;

const input = find("address", HTMLInputElement);

/** @typedef {{first: number, bytes: number[]}} Stretch */
/** What was shown at this stop and at the one before. @type {Stretch} */
let shown = { first: 0, bytes: [] };
let earlier = shown;
let moment = "";

/** @param {number} address @param {number} byte @param {string | null} name */
function cellOf(address, byte, name) {
    const cell = make("span", name ? "named" : "", hex(byte, 2));
    cell.classList.toggle("changed", (earlier.bytes[address - earlier.first] ?? byte) !== byte);
    cell.title = `$${hex(address, 4)} ${name ?? ""}`.trim();
    cell.addEventListener("click", () => suggest(`set [$${hex(address, 4)}] = `));
    return cell;
}

/** @param {View} view */
export async function showMemory({ tick, edits }) {
    const answer = await core.memory(input.value.trim() || "0");
    part("memory-error").hidden = !("error" in answer);
    part("bytes").hidden = "error" in answer;
    if ("error" in answer) return void (part("memory-error").textContent = answer.error);
    if (moment !== `${tick} ${edits}`) earlier = shown;
    [shown, moment] = [answer, `${tick} ${edits}`];

    const rows = [];
    for (let start = 0; start < answer.bytes.length; start += ROW_BYTES) {
        const [first, bytes] = [answer.first + start, answer.bytes.slice(start, start + ROW_BYTES)];
        const cells = bytes.map((byte, i) => cellOf(first + i, byte, answer.names[start + i]));
        const text = String.fromCharCode(...bytes).replace(/[^ -~]/g, "·");
        const name = answer.names.slice(start, start + ROW_BYTES).find(Boolean) ?? "";
        rows.push(make("div", "", make("b", "", hex(first, 4)), ...cells, make("i", "", text), make("em", "", name)));
    }
    part("bytes").replaceChildren(...rows);
}

/** @param {number} direction */
function turnPage(direction) {
    const first = shown.first + direction * 0x100;
    if (first <= LAST_ADDRESS) input.value = `$${hex(Math.max(first, 0), 4)}`;
    redraw();
}

export function startMemory() {
    onSubmit(part("memory-form"), redraw);
    part("memory-before").addEventListener("click", () => turnPage(-1));
    part("memory-after").addEventListener("click", () => turnPage(1));
}
