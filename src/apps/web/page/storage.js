// The browser's local storage, which a browser may deny, or find full.
const PREFIX = "mathland";

/** @param {string} path */
export function stored(path) {
    try {
        return localStorage.getItem(PREFIX + path);
    } catch {
        return null;
    }
}

/** Returns whether it worked. @param {string} path @param {string | null} text null to remove it */
export function store(path, text) {
    try {
        if (text === null) localStorage.removeItem(PREFIX + path);
        else localStorage.setItem(PREFIX + path, text);
        return true;
    } catch {
        return false;
    }
}

export function storedPaths() {
    try {
        return Object.keys(localStorage).flatMap((key) => (key.startsWith(PREFIX) ? key.slice(PREFIX.length) : []));
    } catch {
        return [];
    }
}
