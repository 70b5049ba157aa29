// Mirrors the files in which the C keeps the carts' saves in the browser's local storage.
import { files, save } from "./core.js";
import { notify } from "./transcript.js";

export const SAVES = "/saves";
const PREFIX = "mathland";

/** The open cart's save, and what it held when it was last stored. */
let path = "";
let stored = "";
let hasComplained = false;

/** @param {Uint8Array} bytes */
const encode = (bytes) => btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
/** @param {string} text */
const decode = (text) => Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));

/** @param {string} key */
function storedText(key) {
    try {
        return localStorage.getItem(key) ?? "";
    } catch {
        return ""; // storeSave tells the user, if it comes to matter
    }
}

/** Call this before a cart is opened, since another tab may have saved. */
export function restoreSaves() {
    storeSave();
    files.mkdirTree(SAVES);
    try {
        for (const key of Object.keys(localStorage)) {
            const file = key.slice(PREFIX.length);
            const isNews = file !== path || storedText(key) !== stored;
            if (key.startsWith(`${PREFIX}${SAVES}/`) && isNews)
                files.writeFile(file, decode(storedText(key)));
        }
    } catch {
        // Without storage, a save lasts as long as the page.
    }
}

/** @param {string | null} file */
export function followSave(file) {
    path = file ?? "";
    stored = storedText(PREFIX + path);
    hasComplained = false;
    storeSave();
}

/** Null until the cart has saved something. */
export const saveBytes = () => (path && files.analyzePath(path).exists ? files.readFile(path) : null);

export function storeSave() {
    const bytes = saveBytes();
    if (!bytes || encode(bytes) === stored) return;
    try {
        localStorage.setItem(PREFIX + path, encode(bytes));
        stored = encode(bytes);
    } catch {
        if (!hasComplained)
            notify("The browser will not store the cart's save. Download it before you leave.", true);
        hasComplained = true;
    }
}

export function saveNow() {
    if (path) save();
    storeSave();
}

// A hidden page may never get another turn.
addEventListener("visibilitychange", saveNow);
addEventListener("pagehide", saveNow);

addEventListener("storage", (event) => {
    if (!path || event.key !== PREFIX + path || hasComplained) return;
    hasComplained = true;
    notify(
        "Another tab has changed this cart's save, and the last to save will win. " +
            "To keep both, download the save in each tab.",
        false,
    );
});
