// Tells apart the files that are given together: a cart, its symbols, its sources and a save.
import * as core from "./core.js";
import { baseName } from "./dom.js";
import { enter } from "./files.js";

/** The richest first. */
const SYMBOLS = ["dbg", "elf", "lbl", "sym", "lab", "equ"];
const SAVE_FILES = ["sav", "eeprom", "e2p"];
const SOURCES = ["c", "h", "s", "asm", "a65", "inc", "mac", "var"];
const FLAGS_FILE = "compile_commands.json";
const CARTS = ["lnx", "lyx"];
/** These may as well be a compiler's objects, or a game's data. */
const LOOSE_CARTS = ["o", "bll", "rom", "bin"];
const FOLDER = "/given";

/** @typedef {import("./files.js").Contents} Contents */
/** `contents` includes what came out of zip files.
 * @typedef {{contents: Contents, cart?: string, symbols?: string, save?: string, sources: string[], states: string[], unused: string[]}} Drop */

/** @param {string} name */
const extension = (name) => name.slice(name.lastIndexOf(".") + 1).toLowerCase();
/** @param {string} name */
const stem = (name) => name.replace(/(\.[^./]*)?(\.gz)?$/, "");
/** @param {string[]} names @param {string[]} extensions */
const having = (names, extensions) => extensions.flatMap((wanted) => names.filter((name) => extension(name) === wanted));
/** @param {string} name */
export const isSource = (name) => SOURCES.includes(extension(name)) || baseName(name) === FLAGS_FILE;

/** The symbols that are named after a cart. @param {Contents} contents @param {string} cart */
export function symbolsNamedAfter(contents, cart) {
    const all = having([...contents.keys()], SYMBOLS);
    return all.find((name) => stem(name) === stem(cart)) ?? all.find((name) => baseName(stem(name)) === baseName(stem(cart)));
}

/** Adds a zip file's symbols and sources to the contents. Returns the names of what may be carts.
 * @param {string} zip @param {Contents} contents */
function unzip(zip, contents) {
    const folder = `${FOLDER}/.unzipped`;
    core.files.mkdirTree(folder);
    const members = core.unzip({ zip, folder, extensions: [...SYMBOLS, ...SOURCES, "json"].map((one) => `.${one}`) });
    const names = members.map(({ name }) => name);
    for (const { name, path } of members) {
        const inside = name.split("/").filter((step) => !/^\.{0,2}$/.test(step)).join("/");
        // A source is also looked for by its name alone, which finds it from symbols given apart.
        const isUnique = isSource(name) && names.filter((other) => baseName(other) === baseName(name)).length === 1;
        for (const place of isUnique ? [inside, baseName(name)] : [inside])
            if (path && !contents.has(place)) contents.set(place, core.files.readFile(path));
    }
    return having(names, CARTS).length ? having(names, CARTS) : having(names, LOOSE_CARTS);
}

/** The console must be at rest. @param {Contents} given @returns {Drop} */
export function sortFiles(given) {
    const before = core.files.cwd();
    enter(FOLDER, given);
    const [names, contents] = [[...given.keys()], new Map(given)];
    const packed = new Map(having(names, ["zip"]).map((zip) => [zip, unzip(zip, contents)]));
    const [save] = having(names, SAVE_FILES);
    const [sources, states] = [[...contents.keys()].filter(isSource), having(names, ["state"])];
    const allSymbols = having([...contents.keys()], SYMBOLS);
    const known = [...allSymbols, ...sources, ...states, ...(save ? [save] : [])];
    const others = [...having(names, LOOSE_CARTS), ...names].filter((name) => !known.includes(name));

    // If nothing at all is of use, the C says what is wrong with the first file.
    const cart =
        having(names, CARTS)[0] ??
        names.find((name) => packed.get(name)?.length) ??
        others.find((name) => core.look({ cart: name }).crc) ??
        (known.length ? undefined : others[0]);
    core.files.chdir(before);

    // The C finds symbols that lie beside the cart.
    const areBeside = cart && allSymbols.some((name) => given.has(name) && stem(name) === stem(cart));
    const named = (packed.get(cart ?? "") ?? [cart ?? ""]).map((name) => symbolsNamedAfter(contents, name));
    const symbols = areBeside ? undefined : (named.find(Boolean) ?? allSymbols[0]);
    const unused = names.filter((name) => name !== cart && !known.includes(name) && !(packed.has(name) && contents.size > given.size));
    return { contents, cart, symbols, save, sources, states, unused };
}
