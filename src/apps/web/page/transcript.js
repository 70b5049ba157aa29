// Where words go: the debugger's transcript, and the notices above the screen.
import { make, message, part } from "./dom.js";

const MOST_LINES = 2000;
const MOST_NOTICES = 100;
/** In the order of enum page_voice. */
const VOICES = ["output", "complaint", "cart-text", "warning"];

const transcript = part("transcript");
const notices = part("notices");

/** A program may print far more often than the page is drawn. @type {[string, string][]} */
let pending = [];

function flush() {
    transcript.append(...pending.slice(-MOST_LINES).map(([voice, line]) => make("div", voice, line)));
    pending = [];
    for (let extra = transcript.childElementCount - MOST_LINES; extra > 0; extra--)
        transcript.firstElementChild?.remove();
    transcript.scrollTop = transcript.scrollHeight;
}

/** @param {string} voice @param {string} line */
export function say(voice, line) {
    if (pending.length === 0) requestAnimationFrame(flush);
    if (pending.push([voice, line]) > 2 * MOST_LINES) pending.splice(0, MOST_LINES);
}

/** @param {string} text @param {boolean} isBad */
export function notify(text, isBad) {
    if (isBad || notices.childElementCount < MOST_NOTICES) notices.append(message(text, isBad));
}

/** Takes a line from the C. @param {string} line @param {number} voice */
export function print(line, voice) {
    if (VOICES[voice] === "warning") notify(line, false);
    else say(VOICES[voice], VOICES[voice] === "cart-text" ? `cart: ${line}` : line);
}

export function clearTranscript() {
    pending = [];
    transcript.replaceChildren();
}
