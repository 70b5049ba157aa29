// The Lynx's buttons, from the keyboard, game pads and the touch screen.
import { part, parts } from "./dom.js";

/** The ML_BUTTON_ bits. @type {Record<string, number>} */
const BUTTONS = { a: 1, b: 2, option2: 4, option1: 8, right: 16, left: 32, down: 64, up: 128, pause: 256 };

/** These and the next are the player's defaults. A key goes by its place. @type {Record<string, string>} */
const KEYS = {
    ArrowUp: "up",
    ArrowDown: "down",
    ArrowLeft: "left",
    ArrowRight: "right",
    KeyX: "a",
    KeyZ: "b",
    KeyQ: "option1",
    KeyW: "option2",
    Enter: "pause",
    NumpadEnter: "pause",
};
/** By number on a standard game pad. */
const PAD_BUTTONS = { a: [0, 3], b: [1, 2], option1: [4], option2: [5], pause: [9], up: [12], down: [13], left: [14], right: [15] };
const STICK_DEAD_ZONE = 0.5;
const CROSS_DEAD_ZONE = 0.28;

/** What each key and finger holds. @type {Map<string | number, number>} */
const holders = new Map();
/** A tap between two frames must not be lost. */
let tapped = 0;

const heldByHand = () => [...holders.values()].reduce((all, buttons) => all | buttons, 0);

/** @param {string | number} holder @param {number} buttons */
function hold(holder, buttons) {
    if (buttons) holders.set(holder, buttons);
    else holders.delete(holder);
    tapped |= buttons;
    for (const shown of parts("#pad [data-button], #pad [data-shows]")) {
        const button = BUTTONS[shown.dataset.button ?? shown.dataset.shows ?? ""];
        shown.classList.toggle("held", (heldByHand() & button) !== 0);
    }
}

/** @param {number} x @param {number} y each from -1 to 1 @param {number} dead */
const directions = (x, y, dead) =>
    (x < -dead ? BUTTONS.left : x > dead ? BUTTONS.right : 0) |
    (y < -dead ? BUTTONS.up : y > dead ? BUTTONS.down : 0);

/** A browser may lack game pads, and the page's host may forbid them. */
function connectedPads() {
    try {
        return navigator.getGamepads();
    } catch {
        return [];
    }
}

function heldOnPads() {
    let held = 0;
    for (const pad of connectedPads()) {
        if (!pad) continue;
        held |= directions(pad.axes[0], pad.axes[1], STICK_DEAD_ZONE);
        for (const [name, numbers] of Object.entries(PAD_BUTTONS))
            if (numbers.some((number) => pad.buttons[number]?.pressed)) held |= BUTTONS[name];
    }
    return held;
}

export function takeButtons() {
    const held = tapped | heldByHand() | heldOnPads();
    tapped = 0;
    return held;
}

/** Returns whether the key is one of the Lynx's buttons. @param {KeyboardEvent} event */
export function pressKey(event) {
    const button = BUTTONS[KEYS[event.code]];
    if (button && !event.repeat) hold(event.code, button);
    return Boolean(button);
}

/** @param {HTMLElement} control @param {(event: PointerEvent) => number} buttonsUnder */
function followFingers(control, buttonsUnder) {
    control.addEventListener("pointerdown", (event) => {
        control.setPointerCapture(event.pointerId);
        hold(event.pointerId, buttonsUnder(event));
    });
    control.addEventListener("pointermove", (event) => {
        if (control.hasPointerCapture(event.pointerId)) hold(event.pointerId, buttonsUnder(event));
    });
    control.addEventListener("contextmenu", (event) => event.preventDefault());
}

export function startControls() {
    const cross = part("cross");
    followFingers(cross, ({ clientX, clientY }) => {
        const { left, top, width, height } = cross.getBoundingClientRect();
        const [x, y] = [(clientX - left) / width, (clientY - top) / height];
        return directions(2 * x - 1, 2 * y - 1, CROSS_DEAD_ZONE);
    });
    for (const button of parts("#pad [data-button]"))
        followFingers(button, () => BUTTONS[button.dataset.button ?? ""]);
    addEventListener("pointerup", (event) => hold(event.pointerId, 0));
    addEventListener("pointercancel", (event) => hold(event.pointerId, 0));
    addEventListener("keyup", (event) => hold(event.code, 0));
    addEventListener("blur", () => [...holders.keys()].forEach((holder) => hold(holder, 0)));
}
