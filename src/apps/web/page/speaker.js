// Plays each frame's sound straight after the last one's.
import { onToggle, part } from "./dom.js";

const SAMPLE_RATE = 48000;
/** How far ahead of the speaker the sound is queued, at first and at most, in samples. */
const LEAD = 0.06 * SAMPLE_RATE;
const LONGEST_LEAD = 0.2 * SAMPLE_RATE;

/** @type {AudioContext | undefined} */
let context;
let wanted = true;
let nextSample = 0;

/** A browser allows sound only once the user has done something. */
function wake() {
    context ??= new AudioContext({ sampleRate: SAMPLE_RATE });
    if (context.state !== "running") context.resume();
}

export function startSpeaker() {
    onToggle(part("sound"), (on) => (wanted = on));
    for (const event of ["keydown", "pointerup", "drop"]) addEventListener(event, wake, true);
}

/** @param {Int16Array} pairs left and right */
export function playSound(pairs) {
    const length = pairs.length / 2;
    if (!wanted || context?.state !== "running" || length === 0) return;
    const now = Math.ceil(context.currentTime * SAMPLE_RATE);
    if (nextSample < now) nextSample = now + LEAD;
    if (nextSample > now + LONGEST_LEAD) return;

    const buffer = new AudioBuffer({ length, numberOfChannels: 2, sampleRate: SAMPLE_RATE });
    for (const side of [0, 1]) {
        const samples = buffer.getChannelData(side);
        for (let i = 0; i < length; i++) samples[i] = pairs[2 * i + side] / 32768;
    }
    const source = new AudioBufferSourceNode(context, { buffer });
    source.connect(context.destination);
    source.start(nextSample / SAMPLE_RATE);
    nextSample += length;
}
