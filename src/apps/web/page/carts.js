// Opening a cart with the files that came with it.
import * as core from "./core.js";
import { play } from "./debugger.js";
import { make, onPick, part, parts } from "./dom.js";
import { enter, readAll } from "./files.js";
import { whenStopped } from "./runner.js";
import { exists, followSave, saveFor, withUsualNames } from "./saves.js";
import { keepSettings, settingsFor, shownSettings } from "./settings.js";
import { clearTranscript, notify } from "./transcript.js";

/** The richest first. */
const SYMBOLS = ["dbg", "elf", "lbl", "sym", "lab", "equ"];
const SAVE_FILES = ["sav", "eeprom", "e2p"];
const CARTS = ["lnx", "lyx", "o", "bll", "bin", "zip", "gz"];
/** What the debugger may ask for: sources, and states. */
const COMPANIONS = ["c", "h", "s", "asm", "inc", "mac", "var", "state"];

/** @typedef {{contents: import("./files.js").Contents, cart: string, symbols?: string}} Bundle */
/** What goes with one opening only: a save to start from, settings just chosen, and things to say.
 * @typedef {{brought?: string, chosen?: import("./settings.js").Settings, remarks?: string[]}} Extras */

const notices = part("notices");

/** @type {Bundle} */
let current;
let folder = "/cart-0";

/** @param {string} name */
const extension = (name) => name.slice(name.lastIndexOf(".") + 1).toLowerCase();
/** @param {string} name */
const stem = (name) => name.replace(/(\.[^.]*)?(\.gz|:\d+)?$/, "");

/** The C lists the carts of an archive by number, as warnings.
 * @param {Bundle} bundle @param {Extras} extras */
function offerChoices(bundle, extras) {
    for (const notice of parts("#notices p")) {
        const [, number, name] = /^ *(\d+) {2}(.*)/.exec(notice.textContent ?? "") ?? [];
        if (!number) continue;
        const button = make("button", "", name);
        button.addEventListener("click", () => open({ ...bundle, cart: `${bundle.cart}:${number}` }, extras));
        notice.replaceWith(button);
    }
    return notices.querySelector("button") !== null;
}

/** @param {Bundle} bundle @param {Extras} extras @returns {Opened | Refusal} */
function tryToOpen({ cart, symbols, contents }, { brought, chosen }) {
    const { crc = "" } = core.look({ cart });
    const settings = chosen ?? settingsFor(crc);
    const facts = core.look({ ...settings, cart });
    const save = saveFor(facts);
    const wouldReplace = brought && contents.get(brought)?.length === facts.saveSize && save && exists(save);
    if (wouldReplace && !confirm(`Go on from ${brought}? The save that ${cart} has now is kept beside it.`))
        return { error: `${brought}: it was not used, because the cart has a save already` };

    const answer = core.open({ ...settings, cart, symbols, save, brought });
    if ("error" in answer) return answer;
    keepSettings(crc, settings);
    followSave(save);
    return answer;
}

/** Until the new cart has opened, the old one keeps its files, so two folders take turns.
 * @param {Bundle} bundle @param {Extras} [extras] */
function open(bundle, extras = {}) {
    const wasPaused = part("machine").classList.contains("paused");
    whenStopped(async () => {
        notices.replaceChildren();
        const spare = folder === "/cart-0" ? "/cart-1" : "/cart-0";
        enter(spare, bundle.contents);
        const answer = tryToOpen(bundle, extras);
        if ("error" in answer) {
            if (!current) throw new Error(answer.error);
            core.files.chdir(folder);
            if (offerChoices(bundle, extras)) notify(`${bundle.cart} holds these carts; choose one.`, false);
            else notify(withUsualNames(answer.error), true);
            if (wasPaused) return;
        } else {
            if (current) part("screen").focus({ preventScroll: true });
            [current, folder] = [bundle, spare];
            clearTranscript();
            part("prompt").textContent = core.view().prompt;
            part("cart-name").textContent = bundle.cart;
            part("cart-facts").textContent = answer.symbols ? `${answer.symbols} symbols` : "no symbols";
            for (const remark of extras.remarks ?? []) notify(remark, false);
        }
        await play();
    });
}

/** Files that hold no cart go with the one that is open. @param {File[]} given */
export async function openFiles(given) {
    /** @type {import("./files.js").Contents} */
    let contents;
    try {
        contents = await readAll(given);
    } catch (error) {
        notices.replaceChildren();
        return notify(/** @type {Error} */ (error).message, true);
    }
    const names = [...contents.keys()];
    const having = (/** @type {string[]} */ extensions) =>
        extensions.flatMap((wanted) => names.filter((name) => extension(name) === wanted));
    const known = having([...SYMBOLS, ...SAVE_FILES, ...COMPANIONS]);
    const carts = having(CARTS).length ? having(CARTS) : names.filter((name) => !known.includes(name));
    const [brought, ...otherSaves] = having(SAVE_FILES);
    const cart = carts[0] ?? current.cart;

    // The C finds symbols that have the cart's name, and goes on without them if they are bad.
    const areBeside = carts.length > 0 && having(SYMBOLS).some((name) => stem(name) === stem(cart));
    const symbols = areBeside ? undefined : having(SYMBOLS)[0];
    const bundle = carts.length
        ? { contents, cart, symbols }
        : { contents: new Map([...current.contents, ...contents]), cart, symbols: symbols ?? current.symbols };
    const unused = [...carts.slice(1), ...otherSaves];
    const remarks = unused.map((name) => `${name} is not used: give one cart and one save at a time`);
    open(bundle, { brought, remarks });
}

/** @param {string} name one of those that build.sh embeds @param {string[]} remarks */
export function openBundled(name, ...remarks) {
    const names = [`${name}.lnx`, `${name}.sym`];
    const contents = new Map(names.map((file) => [file, core.files.readFile(`/bundled/${file}`)]));
    open({ contents, cart: names[0] }, { remarks });
}

export function startCarts() {
    onPick("pick-cart", "cart-files", openFiles);
    part("settings").addEventListener("change", () => open(current, { chosen: shownSettings() }));
    openBundled("demo");
}
