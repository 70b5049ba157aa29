// The sprites that made a picture, with their outlines. A click on a pixel goes to its drawing.
import { edition, isPaused, perform, redraw, run, runTask } from "./commands.js";
import * as core from "./core.js";
import { action, find, hex, make, part, TICKS_PER_MS } from "./dom.js";
import { painterFor, pixelUnder } from "./picture.js";

const MOST_ROWS = 1000;

const chooser = find("buffer", HTMLSelectElement);
const canvas = find("drawn", HTMLCanvasElement);
const paintBuffer = painterFor(canvas);
const paintSprite = painterFor(find("sprite-image", HTMLCanvasElement));

/** @type {Sprite[]} */
let sprites = [];
let listed = "";
/** A sprite's number, or 0; and the one that is shown. */
let selected = 0;
let detailed = 0;

const isBack = () => chooser.value !== "picture";
/** As the debugger's commands take it. @param {number} number */
const spelled = (number) => `${isBack() ? "back " : ""}${number}`;
/** @param {CodePlace} place */
const nameOf = ({ address, symbol }) => symbol || `$${hex(address, 4)}`;

/** @param {number} number */
function select(number) {
    selected = number;
    run(`info drawn ${spelled(number)}`);
}

/** @param {Sprite} sprite @param {Pixels} picture */
function showSprite({ number, scb, ticks, outline, skipped, collision_number }, { width, height }) {
    const painted = outline ? `${outline.width}×${outline.height} at ${outline.x},${outline.y}` : skipped ? "skipped" : "";
    const cells = [String(number), nameOf(scb), painted, String(collision_number ?? ""), String(ticks)];
    const row = action("", () => select(number), ...cells.map((cell) => make("span", "", cell)));
    part("sprite-list").append(row);
    if (!outline) return;
    const box = make("i", "");
    box.dataset.number = String(number);
    const shares = { left: outline.x / width, top: outline.y / height, width: outline.width / width, height: outline.height / height };
    for (const [edge, share] of Object.entries(shares)) box.style.setProperty(edge, `${100 * share}%`);
    part("outlines").append(box);
    row.addEventListener("pointerenter", () => box.classList.add("pointed"));
    row.addEventListener("pointerleave", () => box.classList.remove("pointed"));
}

/** Returns whether the list could be made. */
async function listSprites() {
    const answer = await core.sprites(isBack());
    const picture = isBack() ? await core.drawing({ collisions: chooser.value === "collisions" }) : core.screen();
    part("drawing").style.setProperty("--shape", String(picture.width / picture.height));
    canvas.classList.toggle("traceable", !isBack());
    part("pixel-hint").textContent = isBack()
        ? "This is what has been drawn so far. To follow a pixel, choose the picture."
        : "A click on a pixel goes back to when it was drawn.";
    paintBuffer(picture);
    part("sprite-list").replaceChildren();
    part("outlines").replaceChildren();
    sprites = "error" in answer ? [] : answer.sprites;
    for (const sprite of sprites.slice(0, MOST_ROWS)) showSprite(sprite, picture);
    part("sprites-summary").textContent =
        "error" in answer
            ? answer.error
            : `${sprites.length} sprite${sprites.length === 1 ? "" : "s"} in ${(answer.ticks / TICKS_PER_MS).toFixed(1)} ms` +
              (sprites.length > MOST_ROWS ? `; the first ${MOST_ROWS} are listed` : "") +
              (answer.whole || !sprites.length ? "" : "; earlier ones may show too");
    return !("error" in answer);
}

async function showSelected() {
    const sprite = sprites[selected - 1];
    [...part("sprite-list").children].forEach((row, index) => row.setAttribute("aria-current", String(index + 1 === selected)));
    for (const box of part("outlines").querySelectorAll("i")) box.classList.toggle("selected", box.dataset.number === String(selected));
    part("sprite").hidden = !sprite;
    if (!sprite || detailed === selected) return;
    part("sprite-facts").textContent = sprite.data
        ? `Sprite ${selected}: ${sprite.kind}, ${sprite.bits}-bit, from ${nameOf(sprite.data)}. Started by ${nameOf(sprite.started_by)}.`
        : `Sprite ${selected} was skipped.`;
    const image = await core.drawing({ sprite: selected, back: isBack() });
    part("sprite-image").hidden = image.width === 0;
    if (image.width === 0) return;
    paintSprite(image);
    detailed = selected;
}

/** @param {View} view */
export async function showSprites({ tick, edits }) {
    const key = `${edition} ${tick} ${edits} ${chooser.value}`;
    if (key !== listed) {
        listed = (await listSprites()) ? key : "";
        selected = sprites.find(({ finished }) => !finished)?.number ?? 0;
        detailed = 0;
    }
    await showSelected();
}

/** Once there, the work in progress is in the back buffer. @param {string} command */
function goBack(command) {
    runTask(async () => {
        if ((await perform(command)) && !isBack()) chooser.value = "back";
    });
}

/** @param {MouseEvent} event */
function goToPixel(event) {
    const pixel = isPaused() && pixelUnder(event, core.screen());
    if (pixel) goBack(`goto pixel ${pixel.x},${pixel.y}`);
}

export function startSprites() {
    chooser.addEventListener("change", redraw);
    part("screen").addEventListener("click", goToPixel);
    canvas.addEventListener("click", (event) => isBack() || goToPixel(event));
    part("go-to-sprite").addEventListener("click", () => goBack(`goto sprite ${spelled(selected)}`));
}
