// The debugger: the buttons that step, the prompt, and the view of a stopped console.
import { keyName, pressKey } from "./controls.js";
import * as core from "./core.js";
import { find, hex, make, onSubmit, part, parts } from "./dom.js";
import { downloadOutputs } from "./files.js";
import { paint, whenStopped } from "./runner.js";
import { say } from "./transcript.js";

/** A command that is over sooner than this, in milliseconds, leaves the stopped view in place. */
const MOMENT = 150;
/** For this long a command is not interrupted, so that quick steps all count. */
const GRACE = 500;
const MOST_COMPLETIONS = 200;
const FLAGS = { N: 0x80, V: 0x40, D: 0x08, I: 0x04, Z: 0x02, C: 0x01 };

const machine = part("machine");
const listing = part("listing");
const input = find("command", HTMLInputElement);

let running = false;
/** @type {Record<string, number> | undefined} */
let lastRegisters;
/** The lines typed so far, and the one that the arrow keys have reached. @type {string[]} */
const typedLines = [];
let recalled = 0;

/** @param {View} view */
function showCpu({ cpu, asleep, tick, frame }) {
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
    part("cpu-state").textContent = asleep ? "asleep" : "";
    part("cpu-time").textContent = `frame\u00A0${frame}, tick\u00A0${tick}`;
}

/** @param {View} view */
function showCode({ code, cpu, calls }) {
    part("place").textContent = calls[0];
    part("calls").replaceChildren(...calls.map((place) => make("li", "", place)));
    listing.replaceChildren();
    for (const { address, bytes, text, label, breaks } of code) {
        if (label) listing.append(make("li", "label", `${label}:`));
        const columns = [make("span", "address", hex(address, 4)), make("span", "bytes", bytes), text];
        const row = make("li", breaks ? "breaks" : "", ...columns);
        row.dataset.address = hex(address, 4);
        row.addEventListener("click", () => run(`${breaks ? "clear" : "break"} $${hex(address, 4)}`));
        listing.append(row);
        if (address === cpu.pc) row.setAttribute("aria-current", "step");
    }
    const current = parts("#listing [aria-current]")[0];
    listing.scrollTop = current.offsetTop + 3 * current.offsetHeight - listing.clientHeight;
}

/** @param {boolean} isRunning */
function showRunning(isRunning) {
    machine.classList.toggle("paused", !isRunning);
    part("run").textContent = isRunning ? "Pause" : "Run";
}

function showStop() {
    const view = core.view();
    showRunning(false);
    showCpu(view);
    showCode(view);
    part("prompt").textContent = view.prompt;
    paint();
}

/** Runs a command. The console must be at rest. @param {string} line */
async function perform(line, typed = false) {
    say("command", part("prompt").textContent + line);
    const timer = setTimeout(() => showRunning(true), MOMENT);
    running = true;
    machine.setAttribute("aria-busy", "true");
    await core.command(line, typed);
    running = false;
    clearTimeout(timer);
    downloadOutputs();
    showStop();
    machine.removeAttribute("aria-busy");
}

/** @param {string} line */
const run = (line, typed = false) => whenStopped(() => perform(line, typed), GRACE);

export function play() {
    showRunning(true);
    return perform("continue");
}

/** Any task interrupts the command that is under way. */
const pause = () => whenStopped(() => {});

function submit() {
    if (input.value.trim() && input.value !== typedLines.at(-1)) typedLines.push(input.value);
    recalled = typedLines.length;
    run(input.value, true);
    input.value = "";
}

/** Returns whether Tab had anything to do. If not, it moves the focus as usual. */
function complete() {
    const { kept, words } = core.complete(input.value);
    if (!input.value.trim() || words.length === 0) return false;
    let common = words[0];
    while (!words.every((word) => word.startsWith(common))) common = common.slice(0, -1);
    const line = kept + common + (words.length === 1 && !/[/:]$/.test(common) ? " " : "");
    if (line.length > input.value.length) input.value = line;
    else say("output", words.slice(0, MOST_COMPLETIONS).join("  "));
    return true;
}

/** Returns whether the key was used. @param {KeyboardEvent} event */
function editLine({ key, shiftKey, ctrlKey }) {
    if (key === "Tab") return !shiftKey && complete();
    if (key === "ArrowUp" || key === "ArrowDown") {
        recalled = Math.min(Math.max(recalled + (key === "ArrowUp" ? -1 : 1), 0), typedLines.length);
        input.value = typedLines[recalled] ?? "";
    } else if (key === "Escape") {
        part("screen").focus();
    } else if (key === "c" && ctrlKey && running && input.selectionStart === input.selectionEnd) {
        pause();
    } else {
        return false;
    }
    return true;
}

/** Returns whether the key was used. @param {KeyboardEvent} event */
function takeKey(event) {
    const target = /** @type {HTMLElement} */ (event.target);
    if (target === input) return editLine(event);
    const key = keyName(event);
    const belongsToTarget =
        target.matches("select, input") ||
        (key === "enter" && target.matches("a, button, summary")) ||
        (key.startsWith("arrow") && (!running || target.matches("#transcript")));
    if (part("play").hidden || belongsToTarget || event.ctrlKey || event.metaKey || event.altKey)
        return false;
    if (key === "/") {
        input.focus();
        return true;
    }
    const button = parts("[aria-keyshortcuts]").find(
        (candidate) => candidate.getAttribute("aria-keyshortcuts")?.toLowerCase() === key,
    );
    // A key that repeats must not interrupt the step that it began.
    if (button && (!event.repeat || (button.dataset.command && !running))) button.click();
    return Boolean(button) || pressKey(event);
}

export function startDebugger() {
    part("run").addEventListener("click", () => (running ? pause() : whenStopped(play)));
    // After a click, Enter is to be the Lynx's Pause button, and not that control again.
    addEventListener("click", ({ detail }) => {
        if (detail > 0) parts(":is(#play button, #play summary, nav a):focus")[0]?.blur();
    });
    for (const button of parts("[data-command]"))
        button.addEventListener("click", () => run(button.dataset.command ?? ""));
    onSubmit(part("prompt-form"), submit);
    new ResizeObserver(() => lastRegisters && !running && paint()).observe(machine);
    addEventListener("keydown", (event) => takeKey(event) && event.preventDefault());
}
