// Gives the debugger its commands, and has the views drawn when the console is at rest.
import * as core from "./core.js";
import { part } from "./dom.js";
import { downloadOutputs } from "./files.js";
import { onRest, paint, whenStopped } from "./runner.js";
import { say } from "./transcript.js";

/** A command that is over sooner than this, in milliseconds, leaves the stopped view in place. */
const MOMENT = 150;
/** For this long a command is not interrupted, so that quick steps all count. */
const GRACE = 500;

const machine = part("machine");

export let running = false;
/** Counts the carts and the files that have been given, so that a view knows when it is stale. */
export let edition = 0;
/** @type {((view: View) => void | Promise<void>)[]} */
const views = [];

export const noteNewFiles = () => edition++;
export const isPaused = () => machine.classList.contains("paused");

/** @param {(view: View) => void | Promise<void>} show */
export const atEachStop = (show) => views.push(show);

/** @param {boolean} isRunning */
function showRunning(isRunning) {
    machine.classList.toggle("paused", !isRunning);
    part("run").textContent = isRunning ? "Pause" : "Run";
}

async function showStop() {
    const view = core.view();
    showRunning(false);
    paint();
    for (const show of views) await show(view);
    paint(); // the views may have changed the room for it
}

/** Runs a command, and returns whether it succeeded. The console must be at rest.
 * @param {string} line */
export async function perform(line, typed = false) {
    say("command", part("prompt").textContent + line);
    const timer = setTimeout(() => showRunning(true), MOMENT);
    running = true;
    const succeeded = await core.command(line, typed);
    running = false;
    clearTimeout(timer);
    downloadOutputs();
    part("prompt").textContent = core.view().prompt;
    return succeeded;
}

/** @param {() => Promise<unknown>} task one that performs commands */
export const runTask = (task) => whenStopped(task, GRACE);
/** @param {string} line */
export const run = (line, typed = false) => runTask(() => perform(line, typed));

export function play() {
    showRunning(true);
    return perform("continue");
}

/** Any task interrupts the command that is under way, and the views are drawn after it. */
export const pause = () => whenStopped(() => {});
export const redraw = pause;

export function startCommands() {
    onRest(showStop);
    part("run").addEventListener("click", () => (running ? pause() : whenStopped(play)));
    new ResizeObserver(() => isPaused() && paint()).observe(machine);
}
