// The tabs beside a stopped program. Only the one that is open is asked of the C.
import { atEachStop, redraw } from "./commands.js";
import { part, parts } from "./dom.js";
import { showFrames, startFrames } from "./frames.js";
import { followHazards } from "./hazards.js";
import { showMemory, startMemory } from "./memory.js";
import { showSprites, startSprites } from "./sprites.js";
import { showVariables, startVariables } from "./variables.js";

/** @type {Record<string, ((view: View) => Promise<void>) | undefined>} */
const SHOW = { variables: showVariables, memory: showMemory, sprites: showSprites, frames: showFrames };

const side = part("side");

/** @param {string} name */
function choose(name) {
    side.dataset.open = name;
    for (const tab of parts("[data-tab]")) {
        tab.setAttribute("aria-selected", String(tab.dataset.tab === name));
        part(tab.dataset.tab ?? "").classList.toggle("open", tab.dataset.tab === name);
    }
    redraw();
}

export function startInspector() {
    for (const tab of parts("[data-tab]")) tab.addEventListener("click", () => choose(tab.dataset.tab ?? ""));
    atEachStop(followHazards);
    atEachStop((view) => SHOW[side.dataset.open ?? ""]?.(view));
    startVariables();
    startMemory();
    startSprites();
    startFrames();
}
