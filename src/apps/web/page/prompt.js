// The debugger's prompt.
import { pause, run, running } from "./commands.js";
import * as core from "./core.js";
import { find, onSubmit, part } from "./dom.js";
import { say } from "./transcript.js";

const MOST_COMPLETIONS = 200;

const input = find("command", HTMLInputElement);

/** The lines typed so far, and the one that the arrow keys have reached. @type {string[]} */
const typedLines = [];
let recalled = 0;

/** Leaves the start of a command for the user to finish. @param {string} start */
export function suggest(start) {
    input.value = start;
    input.focus();
}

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

export function startPrompt() {
    onSubmit(part("prompt-form"), submit);
    input.addEventListener("keydown", (event) => editLine(event) && event.preventDefault());
}
