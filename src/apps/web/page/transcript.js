// Where words go: the debugger's transcript, and the notices above the screen.
import { action, make, message, part } from "./dom.js";

const MOST_LINES = 2000;
const MOST_NOTICES = 100;
/** In the order of enum page_voice. */
const VOICES = ["output", "complaint", "cart-text", "warning"];
/** Advice that is meant for a command line, and what to do here instead. @type {[RegExp, string][]} */
const ADVICE = [
    [/name its folder with 'directory'/, "drop it on the page"],
    [/give the flags with --cflags.* or compile_commands\.json/, "drop a compile_commands.json on the page"],
    [/keep the \.dbg file beside the cart/, "drop the .dbg file on the page"],
];

const transcript = part("transcript");
const notices = part("notices");

/** A program may print far more often than the page is drawn. @type {[string, string][]} */
let pending = [];
let complaint = "";

function flush() {
    transcript.append(...pending.slice(-MOST_LINES).map(([voice, line]) => make("div", voice, line)));
    pending = [];
    for (let extra = transcript.childElementCount - MOST_LINES; extra > 0; extra--)
        transcript.firstElementChild?.remove();
    transcript.scrollTop = transcript.scrollHeight;
}

/** @param {string} voice @param {string} line */
export function say(voice, line) {
    if (voice === "complaint") complaint = line;
    if (pending.length === 0) requestAnimationFrame(flush);
    if (pending.push([voice, line]) > 2 * MOST_LINES) pending.splice(0, MOST_LINES);
}

/** @param {string} text @param {boolean} isBad */
export function notify(text, isBad) {
    if (!isBad && notices.childElementCount >= MOST_NOTICES) return;
    const notice = message(text, isBad);
    const dismiss = action("dismiss", () => notice.remove());
    dismiss.setAttribute("aria-label", "Dismiss");
    notice.append(dismiss);
    notices.append(notice);
}

/** Takes a line from the C. @param {string} text @param {number} voice */
export function print(text, voice) {
    const line = VOICES[voice] === "cart-text" ? text : ADVICE.reduce((so, [advice, here]) => so.replace(advice, here), text);
    if (VOICES[voice] === "warning") notify(line, false);
    else say(VOICES[voice], VOICES[voice] === "cart-text" ? `cart: ${line}` : line);
}

export function clearTranscript() {
    pending = [];
    transcript.replaceChildren();
}

/** What the debugger has last refused, and why. */
export const lastComplaint = () => complaint;
