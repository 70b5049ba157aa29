// Where a stopped program stands: the CPU, the calls, and the source or the disassembly.
import { atEachStop, edition, redraw, run } from "./commands.js";
import * as core from "./core.js";
import { action, baseName, find, hex, make, part, parts } from "./dom.js";

const FLAGS = { N: 0x80, V: 0x40, D: 0x08, I: 0x04, Z: 0x02, C: 0x01 };
const ROWS_OF_CONTEXT = 3;

const listing = part("listing");
const source = part("source");
const chooser = find("code-file", HTMLSelectElement);

/** @type {View} */
let view;
/** @type {Record<string, number> | undefined} */
let lastRegisters;
let prefersDisassembly = false;
/** What the user has asked to see. It holds until the program moves.
 * @type {{file: string, line?: number} | undefined} */
let visited;
/** What the elements were last made from. */
const made = { files: "", text: "", moment: "", target: "" };

export const showsSource = () => !source.hidden;

/** Shows a line of the source without moving the program. @param {string} file @param {number} line */
export function visit(file, line) {
    visited = { file, line };
    made.target = "";
    redraw();
}

function showCpu() {
    const { cpu, asleep, tick, frame } = view;
    const registers = { PC: cpu.pc, A: cpu.a, X: cpu.x, Y: cpu.y, S: cpu.s };
    part("cpu-registers").replaceChildren(
        ...Object.entries(registers).map(([name, value]) => {
            const changed = lastRegisters && name !== "PC" && lastRegisters[name] !== value;
            const digits = hex(value, name === "PC" ? 4 : 2);
            return make("span", changed ? "changed" : "", `${name} `, make("b", "", digits));
        }),
    );
    lastRegisters = registers;
    part("cpu-flags").replaceChildren(
        ...Object.entries(FLAGS).map(([name, bit]) => make("span", cpu.p & bit ? "on" : "off", name)),
    );
    part("cpu-time").textContent = `frame\u00A0${frame}, tick\u00A0${tick}${asleep ? ", asleep" : ""}`;
}

function showCalls() {
    part("calls").replaceChildren(
        ...view.calls.map(({ text, file, line }, level) => {
            const outwards = level - view.level;
            const button = action("", () => run(outwards < 0 ? `down ${-outwards}` : `up ${outwards}`), text);
            if (file) button.title = `${file}:${line}`;
            if (outwards === 0) button.setAttribute("aria-current", "true");
            return button;
        }),
    );
}

/** Scrolls only if it must, so that the code stands still under a step.
 * @param {HTMLElement} list @param {Element | undefined} row */
function keepInView(list, row) {
    if (!(row instanceof HTMLElement)) return;
    const [top, margin] = [row.offsetTop - list.scrollTop, ROWS_OF_CONTEXT * row.offsetHeight];
    if (top < 0 || top > list.clientHeight - margin) list.scrollTop = row.offsetTop - list.clientHeight / 3;
}

function showDisassembly() {
    listing.replaceChildren();
    for (const { address, bytes, text, label } of view.code) {
        if (label) listing.append(make("li", "label", `${label}:`));
        const breaks = view.breakpoints.some((place) => place.address === address);
        const columns = [make("span", "address", hex(address, 4)), make("span", "bytes", bytes), text];
        const row = make("li", breaks ? "breaks" : "", ...columns);
        row.addEventListener("click", () => run(`${breaks ? "clear" : "break"} $${hex(address, 4)}`));
        listing.append(row);
        if (address === view.calls[view.level].address) row.setAttribute("aria-current", "step");
    }
    keepInView(listing, parts("#listing [aria-current]")[0]);
}

/** @param {string} file */
async function showSource(file) {
    const { lines } = await core.source(file);
    const text = JSON.stringify([file, lines]);
    if (text !== made.text) {
        source.replaceChildren();
        for (const [index, line] of lines.entries())
            source.append(make("li", "", make("span", "number", String(index + 1)), line));
        source.scrollTo(0, 0);
        Object.assign(made, { text, target: "" });
    }
    for (const row of parts("#source :is(.breaks, .visited, [aria-current])")) {
        row.className = "";
        row.removeAttribute("aria-current");
    }
    const rowOf = (/** @type {{file: string | null, line?: number | null} | undefined} */ place) =>
        place?.file === file && place.line ? source.children[place.line - 1] : undefined;
    for (const place of view.breakpoints) rowOf(place)?.classList.add("breaks");
    rowOf(view.calls[view.level])?.setAttribute("aria-current", "step");
    rowOf(visited)?.classList.add("visited");

    // Setting a breakpoint far from the present line must not scroll back to it.
    if (made.target !== made.moment) keepInView(source, rowOf(visited) ?? rowOf(view.calls[view.level]));
    made.target = made.moment;
}

async function listFiles() {
    const key = `${edition} ${view.symbols}`;
    if (key === made.files) return;
    made.files = key;
    const { files } = await core.sourceFiles();
    const labelOf = (/** @type {string} */ file) =>
        files.some((other) => other !== file && baseName(other) === baseName(file)) ? file : baseName(file);
    chooser.replaceChildren(new Option("Disassembly", ""), ...files.map((file) => new Option(labelOf(file), file)));
    chooser.hidden = files.length === 0;
}

/** @param {View} latest */
async function showCode(latest) {
    view = latest;
    const call = view.calls[view.level];
    const moment = `${edition} ${view.tick} ${view.edits} ${view.level}`;
    if (moment !== made.moment) {
        visited = undefined;
        showCpu();
    }
    made.moment = moment;
    showCalls();
    await listFiles();

    const wanted = visited?.file ?? (prefersDisassembly ? "" : call.file);
    const file = [...chooser.options].find(({ value }) => value === wanted)?.value ?? "";
    chooser.value = file;
    source.hidden = !file;
    listing.hidden = Boolean(file);
    part("place").textContent = call.text;
    part("missing-source").hidden = !chooser.hidden || !call.file;
    part("missing-source").textContent = `Drop ${baseName(call.file ?? "")} on the page to see its source.`;
    if (file) await showSource(file);
    else showDisassembly();
}

/** @param {MouseEvent} event */
function toggleBreakpoint({ target }) {
    const row = /** @type {Element} */ (target).closest("li");
    if (!row || getSelection()?.isCollapsed === false) return;
    const [file, line] = [chooser.value, Number(row.firstChild?.textContent)];
    const ids = view.breakpoints.filter((place) => place.file === file && place.line === line).map(({ id }) => id);
    run(ids.length ? `delete ${[...new Set(ids)].join(" ")}` : `break ${file}:${line}`);
}

export function startCode() {
    atEachStop(showCode);
    source.addEventListener("click", toggleBreakpoint);
    chooser.addEventListener("change", () => {
        prefersDisassembly = !chooser.value;
        visited = chooser.value ? { file: chooser.value } : undefined;
        made.target = "";
        chooser.blur(); // so that the keys step again
        redraw();
    });
}
