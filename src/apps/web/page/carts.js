// Opening a cart with the files that came with it.
import { atEachStop, isPaused, noteNewFiles, perform, play } from "./commands.js";
import * as core from "./core.js";
import { action, onPick, part, parts } from "./dom.js";
import { isSource, sortFiles, symbolsNamedAfter } from "./drop.js";
import { addFiles, enter, readAll } from "./files.js";
import { whenStopped } from "./runner.js";
import { exists, followSave, saveFor, withUsualNames } from "./saves.js";
import { keepSettings, settingsFor, shownSettings } from "./settings.js";
import { clearTranscript, lastComplaint, notify } from "./transcript.js";

/** @typedef {{contents: import("./files.js").Contents, cart: string, symbols?: string}} Bundle */
/** What goes with one opening only: a save to start from, settings just chosen, and things to say.
 * @typedef {{brought?: string, chosen?: import("./settings.js").Settings, remarks?: string[]}} Extras */

const MOST_NAMES = 4;

const notices = part("notices");

/** @type {Bundle} */
let current;
let folder = "/cart-0";

/** @param {string[]} names */
const listOf = (names) =>
    names.slice(0, MOST_NAMES).join(", ") + (names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : "");

/** @param {View} view */
function showFacts({ symbols }) {
    part("cart-facts").textContent = symbols ? `${symbols} symbols` : "no symbols";
}

/** The C lists the carts of an archive by number, as warnings.
 * @param {Bundle} bundle @param {Extras} extras */
function offerChoices(bundle, extras) {
    const offers = parts("#notices p").flatMap((notice) => {
        const [, number, name] = /^ *(\d+) {2}(.*)/.exec(notice.textContent ?? "") ?? [];
        return number ? [{ notice, number, name, symbols: symbolsNamedAfter(bundle.contents, name) }] : [];
    });
    const shared = offers.some(({ symbols }) => symbols) ? undefined : bundle.symbols;
    for (const { notice, number, name, symbols = shared } of offers) {
        const chosen = { ...bundle, cart: `${bundle.cart}:${number}`, symbols };
        notice.replaceWith(action("choice", () => change(() => open(chosen, extras)), name));
    }
    return offers.length > 0;
}

/** @param {Bundle} bundle @param {Extras} extras @returns {object | Refusal} */
function tryToOpen({ cart, symbols, contents }, { brought, chosen }) {
    const { crc = "" } = core.look({ cart });
    const settings = chosen ?? settingsFor(crc);
    const facts = core.look({ ...settings, cart });
    const save = saveFor(facts);
    const wouldReplace = brought && contents.get(brought)?.length === facts.saveSize && save && exists(save);
    if (wouldReplace && !confirm(`Go on from ${brought}? The save that ${cart} has now is kept beside it.`))
        return { error: `${brought}: it was not used, because the cart has a save already` };

    const answer = core.open({ ...settings, cart, symbols, save, brought, isRebuild: cart === current?.cart });
    if ("error" in answer) return answer;
    keepSettings(crc, settings);
    followSave(save);
    return answer;
}

/** Returns whether it has opened. Until then the old cart keeps its files, so two folders take turns.
 * @param {Bundle} bundle @param {Extras} [extras] @returns {boolean} */
function open(bundle, extras = {}) {
    const spare = folder === "/cart-0" ? "/cart-1" : "/cart-0";
    enter(spare, bundle.contents);
    const answer = tryToOpen(bundle, extras);
    if ("error" in answer) {
        if (!current) throw new Error(answer.error);
        core.files.chdir(folder);
        if (bundle.symbols && answer.error.startsWith(`${bundle.symbols}:`)) {
            notify(`going on without symbols: ${answer.error}`, false);
            return open({ ...bundle, symbols: undefined }, extras);
        }
        if (offerChoices(bundle, extras)) notify(`${bundle.cart} holds these carts; choose one.`, false);
        else notify(withUsualNames(answer.error), true);
        return false;
    }
    if (current) part("screen").focus({ preventScroll: true });
    if (bundle.cart !== current?.cart) clearTranscript();
    [current, folder] = [bundle, spare];
    noteNewFiles();
    part("prompt").textContent = core.view().prompt;
    part("cart-name").textContent = bundle.cart;
    showFacts(core.view());
    for (const remark of extras.remarks ?? []) notify(remark, false);
    return true;
}

/** Stops for a change of files. A cart that was paused stays so, unless it starts afresh.
 * @param {() => boolean | Promise<boolean>} restarts */
function change(restarts) {
    const wasPaused = isPaused();
    whenStopped(async () => {
        notices.replaceChildren();
        if ((await restarts()) || !wasPaused) await play();
    });
}

/** Symbols and sources are taken without a restart. @param {import("./drop.js").Drop} drop */
async function addToCart({ contents, symbols, sources, states }) {
    addFiles(contents);
    current.contents = new Map([...current.contents, ...contents]);
    noteNewFiles();
    const hasSymbols = symbols && (await perform(`symbol-file "${symbols}"`));
    if (hasSymbols) current.symbols = symbols;
    else if (symbols) notify(lastComplaint(), true);
    if (sources.length && !hasSymbols) await perform("directory .");

    showFacts(core.view());
    const used = (await core.sourceFiles()).files.length > 0;
    const taken = [...(hasSymbols ? [symbols] : []), ...sources.filter((name) => !name.includes("/"))];
    if (taken.length) notify(`Added to ${current.cart}: ${listOf(taken)}.`, false);
    if (sources.length && !used) notify("To show its source, the debugger also needs the cart's .dbg or .elf file.", false);
    for (const state of states) notify(`To go on from ${state}, type: load ${state}`, false);
}

/** Files that hold no cart go with the one that is open. @param {import("./files.js").Contents} given */
async function take(given) {
    const drop = sortFiles(given);
    const { cart, symbols, save: brought, unused } = drop;
    const remarks = unused.length ? [`Not used: ${listOf(unused)}. The page takes one cart, with its symbols, sources and save.`] : [];
    if (cart) {
        const sources = cart === current.cart ? [...current.contents].filter(([name]) => isSource(name)) : [];
        return open({ contents: new Map([...sources, ...drop.contents]), cart, symbols }, { brought, remarks });
    }
    if (brought) {
        const contents = new Map([...current.contents, ...drop.contents]);
        remarks.push(`${current.cart} has started again, from ${brought}.`);
        return open({ contents, cart: current.cart, symbols: symbols ?? current.symbols }, { brought, remarks });
    }
    await addToCart(drop);
    for (const remark of remarks) notify(remark, false);
    return false;
}

/** @param {File[]} given */
export async function openFiles(given) {
    try {
        const contents = await readAll(given);
        change(() => take(contents));
    } catch (error) {
        notices.replaceChildren();
        notify(/** @type {Error} */ (error).message, true);
    }
}

/** @param {string} name one of those that build.sh embeds @param {string[]} remarks */
export function openBundled(name, ...remarks) {
    const names = [`${name}.lnx`, `${name}.sym`];
    const contents = new Map(names.map((file) => [file, core.files.readFile(`/bundled/${file}`)]));
    change(() => open({ contents, cart: names[0] }, { remarks }));
}

export function startCarts() {
    onPick("pick-cart", "cart-files", openFiles);
    part("settings").addEventListener("change", () => change(() => open(current, { chosen: shownSettings() })));
    atEachStop(showFacts);
    openBundled("demo");
}
