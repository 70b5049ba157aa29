// Files on their way between the user and the C.
import { files } from "./core.js";

const LARGEST_FILE_MIB = 64;

/** @typedef {Map<string, Uint8Array | string>} Contents by name */

/** Throws an Error with a message for the user. @param {File[]} given @returns {Promise<Contents>} */
export async function readAll(given) {
    const contents = new Map();
    for (const file of given) {
        if (file.size > LARGEST_FILE_MIB * 2 ** 20)
            throw new Error(`${file.name}: it is larger than the limit of ${LARGEST_FILE_MIB} MiB`);
        const bytes = await file.arrayBuffer().catch(() => {
            throw new Error(`${file.name}: it cannot be read; if it is a folder, give the files in it`);
        });
        // To the C, "-" is standard input.
        const name = file.name.replace(/\/|^-$|^\.{0,2}$/g, "_");
        if (contents.has(name)) throw new Error(`${name}: two files have this name; rename one`);
        contents.set(name, new Uint8Array(bytes));
    }
    return contents;
}

/** @param {string} folder */
export const namesIn = (folder) => files.readdir(folder).filter((name) => !/^\.\.?$/.test(name));

/** @param {string} folder */
function empty(folder) {
    for (const path of namesIn(folder).map((name) => `${folder}/${name}`)) {
        if (files.isDir(files.stat(path).mode)) {
            empty(path);
            files.rmdir(path);
        } else {
            files.unlink(path);
        }
    }
}

/** Makes the folder the current one, with these files and no others in it.
 * @param {string} folder @param {Contents} contents */
export function enter(folder, contents) {
    files.mkdirTree(folder);
    files.chdir(folder);
    empty(folder);
    addFiles(contents);
}

/** Writes into the current folder. @param {Contents} contents */
export function addFiles(contents) {
    for (const [name, bytes] of contents) {
        try {
            files.mkdirTree(`${files.cwd()}/${name.replace(/[^/]*$/, "")}`);
            files.writeFile(name, bytes);
        } catch {
            // A zip file may give a file and a folder one name. The debugger says what it lacks.
        }
    }
}

/** @param {string} name @param {BlobPart} contents */
export function download(name, contents) {
    const link = document.createElement("a");
    link.href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
    link.download = name;
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
}

/** The files that a command is to write, and what each was before. @type {Map<string, number>} */
const outputs = new Map();

/** The C writes by renaming, so a written file is always a new one. @param {string} path */
const identity = (path) => (files.analyzePath(path).exists ? files.stat(path).ino : 0);

/** @param {string} path */
export function expectOutput(path) {
    if (!outputs.has(path)) outputs.set(path, identity(path));
}

export function downloadOutputs() {
    for (const [path, before] of outputs)
        if (identity(path) !== before) download(path.slice(path.lastIndexOf("/") + 1), files.readFile(path));
    outputs.clear();
}
