// The debugger's buttons and keys.
import { showsSource, startCode } from "./code.js";
import { run, running, startCommands } from "./commands.js";
import { pressKey } from "./controls.js";
import { part, parts } from "./dom.js";
import { startInspector } from "./inspector.js";
import { startPrompt } from "./prompt.js";

/** Returns whether the key was used. Keys go by their place, as the player's do.
 * @param {KeyboardEvent} event */
function takeKey(event) {
    const { code } = event;
    const target = /** @type {HTMLElement} */ (event.target);
    const belongsToTarget =
        target.matches("select, input") ||
        (code.endsWith("Enter") && target.matches("a, button, summary")) ||
        (code.startsWith("Arrow") && (!running || target.matches("#transcript")));
    if (part("play").hidden || belongsToTarget || event.ctrlKey || event.metaKey || event.altKey)
        return false;
    if (code === "Slash") {
        part("command").focus();
        return true;
    }
    const button = parts("[data-key]").find((candidate) => candidate.dataset.key === code);
    // A key that repeats must not interrupt the step that it began.
    if (button && (!event.repeat || (button.dataset.command && !running))) button.click();
    return Boolean(button) || pressKey(event);
}

/** Where the browser tells the layout, the list of keys shows what is printed on them. */
async function labelKeys() {
    const layout = await navigator.keyboard?.getLayoutMap().catch(() => undefined);
    for (const key of parts("kbd[data-place]"))
        key.textContent = layout?.get(key.dataset.place ?? "")?.toUpperCase() ?? key.textContent;
}

export function startDebugger() {
    startCommands();
    startCode();
    startInspector();
    startPrompt();
    labelKeys();
    // After a click, Enter is to be the Lynx's Pause button, and not that control again.
    addEventListener("click", ({ detail }) => {
        if (detail > 0) parts(":is(#play button, #play summary, nav a):focus")[0]?.blur();
    });
    for (const button of parts("[data-command]")) {
        const { command = "", inSource = command } = button.dataset;
        button.addEventListener("click", () => run(showsSource() ? inSource : command));
    }
    addEventListener("keydown", (event) => takeKey(event) && event.preventDefault());
}
