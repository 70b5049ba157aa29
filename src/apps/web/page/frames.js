// The last seconds as a timeline of the game's frames. A click on one goes to its start.
import { visit } from "./code.js";
import { edition, redraw, run } from "./commands.js";
import * as core from "./core.js";
import { action, hex, make, part, placeText, TICKS_PER_MS } from "./dom.js";

/** A run of this many ticks past the timeline's end is not worth measuring again. */
const SLACK = 20 * TICKS_PER_MS;
const MOST_ROWS = 5;
const NO_FRAMES = "No game frame has ended in this time. If the program has one buffer, say where its frames end with ‘profile mark LOCATION’.";

/** It stays while the program is moved within it. @type {Profile | undefined} */
let profile;
let measured = { history: "", lastTick: 0 };

/** @param {number} ticks */
const milliseconds = (ticks) => `${(ticks / TICKS_PER_MS).toFixed(1)} ms`;
/** @param {{name: string | null, address: number}} code */
const nameOf = ({ name, address }) => name ?? `$${hex(address, 4)}`;
/** @param {GameFrame} frame */
const goTo = ({ first_tick, ticks }) => run(`goto tick ${first_tick} ${first_tick + ticks}`);
/** @param {string} left @param {string} right */
const columns = (left, right) => [make("span", "", left), make("b", "", right)];

/** @param {Parts} parts @param {number} whole the ticks that fill the bar */
const segmentsOf = (parts, whole) =>
    Object.entries(parts).map(([name, ticks]) => {
        const segment = make("i", `part-${name}`);
        segment.style.flexBasis = `${(100 * ticks) / whole}%`;
        return segment;
    });

/** @param {Profile} profile */
function showTimeline({ timeline, frames, lines, ticks }) {
    part("frames-summary").textContent = frames.worst
        ? `${frames.fps?.toFixed(1)} frames a second over ${(ticks / TICKS_PER_MS / 1000).toFixed(1)} s, with ${frames.late.length || "none"} late.`
        : NO_FRAMES;
    part("frames-found").hidden = !frames.worst;
    part("timeline").replaceChildren(
        ...timeline.map((frame) => {
            const isLate = frames.late.some(({ number }) => number === frame.number);
            const bar = make("div", isLate ? "late" : "", ...segmentsOf(frame.parts, frames.worst?.ticks ?? 1));
            bar.title = milliseconds(frame.ticks);
            bar.addEventListener("click", () => goTo(frame));
            return bar;
        }),
    );
    part("late-frames").replaceChildren(
        ...frames.late.slice(0, MOST_ROWS).map((frame) => action("", () => goTo(frame), `Late: ${milliseconds(frame.ticks)}`)),
    );
    part("suspects").replaceChildren(
        ...(frames.worst?.functions ?? []).slice(0, MOST_ROWS).map((code) => {
            const times = `${milliseconds(code.total_work)}, usually ${milliseconds(code.usual.total_work)}`;
            return make("div", "", ...columns(nameOf(code), times));
        }),
    );
    part("costly-lines").replaceChildren(
        ...lines.map(({ file, line, address, function: within, total_work }) => {
            const place = `${placeText({ file, line, text: `$${hex(address, 4)}` })} in ${nameOf(within)}`;
            const show = () => (file && line ? visit(file, line) : run(`disassemble $${hex(address, 4)}`));
            return action("", show, ...columns(place, `${((100 * total_work) / ticks).toFixed(1)}%`));
        }),
    );
}

/** Sets the frame that the program is in, or else the worst, beside a usual one.
 * @param {Profile} profile @param {number} tick */
function showComparison({ timeline, frames }, tick) {
    const present = timeline.findIndex((frame) => tick >= frame.first_tick && tick < frame.first_tick + frame.ticks);
    [...part("timeline").children].forEach((bar, index) => bar.classList.toggle("present", index === present));
    const [frame, usual] = [timeline[present] ?? frames.worst, frames.usual_parts];
    if (!frame || !usual) return;
    part("frame-title").textContent = present < 0 ? "The worst" : "This frame";
    part("frame-parts").replaceChildren(
        ...Object.entries(frame.parts).map(([name, ticks]) => {
            const title = make("th", "", make("i", `part-${name}`), name === "cpu" ? "CPU" : name);
            return make("tr", "", title, make("td", "", milliseconds(ticks)), make("td", "", milliseconds(usual[name])));
        }),
    );
}

/** @param {View} view */
export async function showFrames({ tick, lastTick, edits }) {
    const history = `${edition} ${edits}`;
    const isSame = history === measured.history && Math.abs(lastTick - measured.lastTick) < SLACK;
    if (!profile?.frames.worst || !isSame || tick < profile.first_tick || tick > profile.first_tick + profile.ticks + SLACK) {
        part("frames-summary").textContent = "Playing the last seconds again…";
        const answer = await core.frames();
        if ("error" in answer) {
            profile = undefined;
            part("frames-found").hidden = true;
            part("frames-summary").textContent = answer.error;
            return;
        }
        [profile, measured] = [answer, { history, lastTick }];
        showTimeline(profile);
    }
    showComparison(profile, tick);
}

export function startFrames() {
    part("measure-frames").addEventListener("click", () => {
        profile = undefined;
        redraw();
    });
}
