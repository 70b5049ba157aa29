// The carts' saves. The C writes them as files, and has the rule by which none is lost. This mirrors
// those files in the browser's storage, which to the C is then a folder that all tabs share.
import * as core from "./core.js";
import { make, part } from "./dom.js";
import { download, namesIn } from "./files.js";
import { store, stored, storedPaths } from "./storage.js";
import { notify } from "./transcript.js";

const FOLDER = "/saves";

/** What each file held when it and the storage last agreed. @type {Map<string, string | null>} */
const agreed = new Map();
/** What the program would call a save, by its stem. @type {Map<string, string>} */
const usualStems = new Map();
/** The open cart's save; "" if it keeps none. */
let path = "";
let hasComplained = false;

/** @param {Uint8Array} bytes */
const encode = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
/** @param {string} text */
const decode = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** What a save shares with those that are kept beside it. @param {string} file */
const stemOf = (file) => file.split(".")[0];
/** @param {string} file */
export const exists = (file) => core.files.analyzePath(file).exists;

/** @param {string} save */
function filesBeside(save) {
    const all = [...namesIn(FOLDER).map((name) => `${FOLDER}/${name}`), ...storedPaths(), ...agreed.keys()];
    return [...new Set(all)].filter((file) => stemOf(file) === stemOf(save));
}

/** Copies a change from either side to the other. Returns false if the storage will not take it.
 * @param {string} file */
function mirror(file) {
    const before = agreed.get(file) ?? null;
    const here = exists(file) ? encode(core.files.readFile(file)) : null;
    const there = stored(file);
    if (here === there) {
        agreed.set(file, here);
    } else if (here === before) {
        if (there === null) core.files.unlink(file);
        else core.files.writeFile(file, decode(there));
        agreed.set(file, there);
    } else {
        if (there !== before || !store(file, here)) return false;
        agreed.set(file, here);
    }
    return true;
}

/** New files go first: no save may be replaced in the storage until its copy is there.
 * @param {string} save */
function sync(save) {
    const isOld = (/** @type {string} */ file) => Number(Boolean(agreed.get(file)));
    const files = filesBeside(save).sort((one, other) => isOld(one) - isOld(other));
    if (!files.every(mirror) && !hasComplained) {
        notify("The browser will not store the cart's save. Download it before you leave.", true);
        hasComplained = true;
    }
}

/** Takes the path that the C is now writing to. @param {string} save */
export function syncSaves(save) {
    sync(save);
    if (stemOf(save) === stemOf(path)) path = save;
    showSaves();
}

/** A browser knows no folders, so a save is named after the cart's contents. "" if there is none.
 * @param {CartFacts} cart */
export function saveFor({ crc, saveSize, saveName = "" }) {
    if (!saveSize) return "";
    const save = `${FOLDER}/${crc}-${saveSize}.sav`;
    usualStems.set(stemOf(save), saveName.replace(/\.sav$/, ""));
    sync(save);
    return stemOf(save) === stemOf(path) ? path : save; // a save that has moved aside stays there
}

/** Gives the saves in a text the names that the program would. @param {string} text */
export const withUsualNames = (text) => text.replace(/\/saves\/\w{8}-\d+/g, (stem) => usualStems.get(stem) ?? stem);

/** @param {string} file */
function downloadSave(file) {
    download(withUsualNames(file), core.files.readFile(file));
}

function showSaves() {
    part("download-save").hidden = !path || !exists(path);

    const others = path ? filesBeside(path).filter((file) => file !== path && exists(file)) : [];
    others.sort(new Intl.Collator("en", { numeric: true }).compare);
    const list = part("other-saves");
    const names = JSON.stringify([others, withUsualNames(path)]);
    if (names === list.dataset.names) return; // a button must outlast a click
    list.dataset.names = names;
    list.replaceChildren(
        ...others.map((file) => {
            const button = make("button", "", withUsualNames(file));
            button.addEventListener("click", () => downloadSave(file));
            return button;
        }),
    );
    part("kept").hidden = others.length === 0;
}

/** Call this when a cart has opened. @param {string} save */
export function followSave(save) {
    path = save;
    hasComplained = false;
    showSaves();
}

export function startSaves() {
    core.files.mkdirTree(FOLDER);
    const saveNow = () => path && core.save();
    part("download-save").addEventListener("click", () => {
        saveNow();
        downloadSave(path);
    });
    // A hidden page may never get another turn.
    addEventListener("visibilitychange", saveNow);
    addEventListener("pagehide", saveNow);
    addEventListener("storage", () => path && syncSaves(path));
}
