// Runs the debugger's commands one at a time, and keeps a running console to the clock.
import { takeButtons } from "./controls.js";
import * as core from "./core.js";
import { find, onToggle, part } from "./dom.js";
import { expectOutput } from "./files.js";
import { painterFor } from "./picture.js";
import { syncSaves, withUsualNames } from "./saves.js";
import { playSound } from "./speaker.js";
import { print } from "./transcript.js";

/** In milliseconds: how long the browser may be kept waiting, as a rule and under "Fast"; how much
 * lost time is made up; and how often the speed is shown. */
const LONGEST_TURN = 40;
const FAST_TURN = 100;
const LONGEST_LAG = 100;
const SPEED_INTERVAL = 1000;

const paintScreen = painterFor(find("screen", HTMLCanvasElement));
const paintPanel = painterFor(find("panel", HTMLCanvasElement));
const view = part("play");
const machine = part("machine");
const speed = part("speed");

/** Settles when all the tasks so far are over. */
let queue = Promise.resolve();
let waitingTasks = 0;
let fast = false;
let buttons = 0;
/** On the browser's clock: when the console's present is due, and when it last got its turn. */
let due = 0;
let turnBegan = 0;
let measured = { since: 0, emulated: 0 };
let safeUntil = 0;
/** @type {() => Promise<void>} */
let rest;

const mustStop = () => waitingTasks > 0 && performance.now() >= safeUntil;

export function paint() {
    const screen = core.screen();
    view.classList.toggle("tall", screen.height > screen.width);
    paintScreen(screen);
    paintPanel(core.panel());
}

/** @param {number} now @param {number} emulated in milliseconds */
function measureSpeed(now, emulated) {
    measured.emulated += emulated;
    if (now - measured.since < SPEED_INTERVAL) return;
    speed.textContent = `${(measured.emulated / (now - measured.since)).toFixed(1)} × real time`;
    measured = { since: now, emulated: 0 };
}

/** @param {() => void} resume */
function takeTurn(resume) {
    turnBegan = performance.now();
    due = Math.max(due, turnBegan - LONGEST_LAG);
    resume();
}

/** The console also rests while another part of the page is shown. @param {() => void} resume */
function waitUntilDue(resume) {
    requestAnimationFrame(() => {
        if (!mustStop() && (view.hidden || due > performance.now())) waitUntilDue(resume);
        else takeTurn(resume);
    });
}

/** @type {Host} */
export const host = {
    print: (line, voice) => print(withUsualNames(line), voice),
    syncSaves,
    expectOutput,

    frame(seconds, sound, resume) {
        const now = performance.now();
        measureSpeed(now, 1000 * seconds);
        due = fast ? now : due + 1000 * seconds;
        if (!fast) playSound(sound);
        if (due <= now && now - turnBegan < (fast ? FAST_TURN : LONGEST_TURN)) return resume(buttons);
        paint();
        waitUntilDue(() => resume((buttons = takeButtons())));
    },

    // Running backwards shows no frames, so the browser gets its turn here.
    interrupted(resume) {
        if (performance.now() - turnBegan < FAST_TURN + LONGEST_TURN) resume(mustStop());
        else setTimeout(() => takeTurn(() => resume(mustStop())));
    },
};

/** Interrupts any command that is under way, and then does the task.
 * @param {() => unknown} task
 * @param {number} grace the milliseconds for which the task itself is safe from later ones */
export function whenStopped(task, grace = 0) {
    waitingTasks++;
    machine.setAttribute("aria-busy", "true");
    queue = queue
        .then(() => {
            waitingTasks--;
            due = turnBegan = performance.now();
            safeUntil = due + grace;
            measured = { since: due, emulated: 0 };
            speed.textContent = "";
            return task();
        })
        .then(async () => {
            if (waitingTasks === 0) await rest();
            if (waitingTasks === 0) machine.removeAttribute("aria-busy");
        })
        .catch(reportError);
}

/** Sets what is done after a task that no other follows. A new task interrupts that too.
 * @param {() => Promise<void>} task */
export const onRest = (task) => (rest = task);

export function startRunner() {
    onToggle(part("fast"), (on) => (fast = on));
}
