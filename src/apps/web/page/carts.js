// Opening a cart with the files that came with it.
import * as core from "./core.js";
import { play } from "./debugger.js";
import { find, make, onPick, part, parts } from "./dom.js";
import { download, enter, readAll } from "./files.js";
import { whenStopped } from "./runner.js";
import { SAVES, followSave, restoreSaves, saveBytes, saveNow, storeSave } from "./saves.js";
import { clearTranscript, notify } from "./transcript.js";

/** The richest first. */
const SYMBOLS = ["dbg", "elf", "lbl", "sym", "lab", "equ"];
const SAVE_FILES = ["sav", "eeprom", "e2p"];
const CARTS = ["lnx", "lyx", "o", "bll", "bin", "zip", "gz"];
/** What the debugger may ask for: sources, and states. */
const COMPANIONS = ["c", "h", "s", "asm", "inc", "mac", "var", "state"];
const SAVE_INTERVAL = 250;

/** @typedef {{contents: import("./files.js").Contents, cart: string, symbols?: string}} Bundle */

const notices = part("notices");
const settings = find("settings", HTMLFormElement);

/** @type {Bundle} */
let current;
let folder = "/cart-0";

/** @param {string} name */
const extension = (name) => name.slice(name.lastIndexOf(".") + 1).toLowerCase();
/** @param {string} name */
const stem = (name) => name.replace(/(\.[^.]*)?(\.gz|:\d+)?$/, "");

/** The C lists the carts of an archive by number, as warnings. @param {Bundle} bundle */
function offerChoices(bundle, /** @type {string | undefined} */ save) {
    for (const notice of parts("#notices p")) {
        const [, number, name] = /^ *(\d+) {2}(.*)/.exec(notice.textContent ?? "") ?? [];
        if (!number) continue;
        const button = make("button", "", name);
        button.addEventListener("click", () => open({ ...bundle, cart: `${bundle.cart}:${number}` }, save));
        notice.replaceWith(button);
    }
    return notices.querySelector("button") !== null;
}

/** @param {Bundle} bundle @param {string | undefined} save */
function tryToOpen({ cart, symbols }, save) {
    const request = { ...Object.fromEntries(new FormData(settings)), cart, symbols, save, saves: SAVES };
    const answer = core.open(request);
    if (!("wouldReplace" in answer)) return answer;
    const agreed = confirm(`Replace the save that this browser holds for ${cart} with ${save}?`);
    return agreed ? core.open({ ...request, replaces: true }) : answer;
}

/** Until the new cart has opened, the old one keeps its files, so two folders take turns.
 * @param {Bundle} bundle @param {string} [save] @param {string[]} [remarks] */
function open(bundle, save, remarks = []) {
    const wasPaused = part("machine").classList.contains("paused");
    whenStopped(async () => {
        notices.replaceChildren();
        restoreSaves();
        const spare = folder === "/cart-0" ? "/cart-1" : "/cart-0";
        enter(spare, bundle.contents);
        const answer = tryToOpen(bundle, save);
        if ("error" in answer) {
            if (!current) throw new Error(answer.error);
            core.files.chdir(folder);
            if (offerChoices(bundle, save)) notify(`${bundle.cart} holds these carts; choose one.`, false);
            else notify(answer.error, true);
            if (wasPaused) return;
        } else {
            if (current) part("screen").focus({ preventScroll: true });
            [current, folder] = [bundle, spare];
            followSave(answer.save);
            clearTranscript();
            part("prompt").textContent = core.view().prompt;
            part("cart-name").textContent = bundle.cart;
            part("cart-facts").textContent = answer.symbols ? `${answer.symbols} symbols` : "no symbols";
            for (const remark of remarks) notify(remark, false);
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
    const [save, ...otherSaves] = having(SAVE_FILES);
    const cart = carts[0] ?? current.cart;

    // The C finds symbols that have the cart's name, and goes on without them if they are bad.
    const areBeside = carts.length > 0 && having(SYMBOLS).some((name) => stem(name) === stem(cart));
    const symbols = areBeside ? undefined : having(SYMBOLS)[0];
    const bundle = carts.length
        ? { contents, cart, symbols }
        : { contents: new Map([...current.contents, ...contents]), cart, symbols: symbols ?? current.symbols };
    const unused = [...carts.slice(1), ...otherSaves];
    open(bundle, save, unused.map((name) => `${name} is not used: give one cart and one save at a time`));
}

/** @param {string} name one of those that build.sh embeds @param {string[]} remarks */
export function openBundled(name, ...remarks) {
    const names = [`${name}.lnx`, `${name}.sym`];
    const contents = new Map(names.map((file) => [file, core.files.readFile(`/bundled/${file}`)]));
    open({ contents, cart: names[0] }, undefined, remarks);
}

export function startCarts() {
    onPick("pick-cart", "cart-files", openFiles);
    settings.addEventListener("change", () => open(current));
    part("download-save").addEventListener("click", () => {
        saveNow();
        download(`${stem(current.cart)}.sav`, saveBytes() ?? "");
    });
    setInterval(() => {
        storeSave();
        part("download-save").hidden = !saveBytes();
    }, SAVE_INTERVAL);
    openBundled("demo");
}
