// The types of what passes between the script and the C: see ../web.h.

/** `resume` may be called at once or later. In between, the C waits. */
interface Host {
    print(line: string, voice: number): void;
    syncSaves(path: string): void;
    expectOutput(path: string): void;
    frame(seconds: number, sound: Int16Array, resume: (buttons: number) => void): void;
    interrupted(resume: (interrupted: boolean) => void): void;
}

interface Files {
    mkdirTree(path: string): void;
    chdir(path: string): void;
    cwd(): string;
    readdir(path: string): string[];
    readFile(path: string): Uint8Array<ArrayBuffer>;
    writeFile(path: string, contents: Uint8Array | string): void;
    rmdir(path: string): void;
    unlink(path: string): void;
    analyzePath(path: string): { exists: boolean };
    stat(path: string): { ino: number; mode: number };
    isDir(mode: number): boolean;
}

interface Runtime {
    [exported: `_${string}`]: (pointer?: number) => number;
    FS: Files;
    HEAPU32: Uint32Array;
    allocateUTF8(text: string): number;
    UTF8ToString(pointer: number): string;
    ccall(name: string, result: "number", types: string[], values: unknown[], how: object): Promise<number>;
}

declare function loadCore(settings: object): Promise<Runtime>;
/** Gzipped, and then in Base64. */
declare const packedWasm: string;

/** Rows of 0x00RRGGBB. */
interface Pixels {
    width: number;
    height: number;
    pixels: Uint32Array;
}

interface Refusal {
    error: string;
}

interface OpenRequest {
    cart: string;
    symbols?: string;
    /** Where the cart's save is kept, if it has one. */
    save?: string;
    /** A save to start from. */
    brought?: string;
    /** It takes over the breakpoints and watches of the cart that is open. */
    isRebuild?: boolean;
    model?: string;
    rotate?: string;
    eeprom?: string;
}

/** Empty if the cart cannot be opened. */
interface CartFacts {
    crc?: string;
    saveSize?: number;
    /** What the program calls the save. */
    saveName?: string;
}

interface Place {
    address: number;
    /** "$0234 <_main+12>" */
    text: string;
    file: string | null;
    line: number | null;
}

interface Hazard {
    name: string;
    message: string;
    remedy: string | null;
    /** Of the first time. */
    tick: number;
    count: number;
    place: Place;
}

interface View {
    cpu: { pc: number; a: number; x: number; y: number; s: number; p: number };
    /** From the PC outwards; `level` is the one that is selected. */
    calls: Place[];
    level: number;
    asleep: boolean;
    tick: number;
    frame: number;
    /** Where the history ends, and how often it has been changed from outside. */
    lastTick: number;
    edits: number;
    symbols: number;
    prompt: string;
    breakpoints: (Place & { id: number })[];
    hazards: Hazard[];
    code: { address: number; bytes: string; text: string; label: string | null }[];
}

interface Variable {
    name: string;
    expression: string;
    value: string;
    type: string;
    children: number;
    /** Of a watch. */
    id?: number;
}

interface Memory {
    first: number;
    bytes: number[];
    names: (string | null)[];
}

// The next five are as in doc/json.md, which has the fields that the page leaves unused.

type Parts = Record<string, number>;

interface GameFrame {
    number: number;
    first_tick: number;
    ticks: number;
    parts: Parts;
}

interface Profile {
    first_tick: number;
    ticks: number;
    timeline: GameFrame[];
    frames: {
        fps: number | null;
        usual_parts: Parts | null;
        late: GameFrame[];
        worst: (GameFrame & { functions: { name: string | null; address: number; total_work: number; usual: { total_work: number } }[] }) | null;
    };
    lines: { file: string | null; line: number | null; address: number; total_work: number; function: { name: string | null; address: number } }[];
}

interface CodePlace {
    address: number;
    symbol: string | null;
}

interface Sprite {
    number: number;
    scb: CodePlace;
    started_by: CodePlace;
    ticks: number;
    finished: boolean;
    skipped: boolean;
    outline: { x: number; y: number; width: number; height: number } | null;
    collision_number?: number | null;
    kind?: string;
    bits?: number;
    data?: CodePlace;
}

interface MathRegister {
    name: string;
    soFar: number;
    read: number;
    /** `read`, with its sign if the operation has one. */
    number: number;
    assumes: string;
}

interface Operation {
    formula: string;
    /** The multiply of a QbertRoot, and how many of the `ticks` are its. */
    cutShort: { formula: string; ticks: number } | null;
    lengthAssumes: string;
    quirks: { name: string; meaning: string; grade: string; source: string }[];
    ticks: {
        step: number;
        steps: number;
        registers: MathRegister[];
        flags: Record<string, boolean>;
        flagsAssume: string;
    }[];
}

interface Finding {
    chip: string;
    name: string;
    question: string;
    assumed: string;
    fitting: string[];
    /** Whether the logs rule any value out. */
    tested: boolean;
}

interface Remark {
    file: string | null;
    line: number;
    message: string;
    isNote: boolean;
}

interface Verdict {
    result: "explained" | "unexplained" | "unusable";
    assumptions: Finding[];
    /** How many readings the best fit leaves, and the first of them. */
    unexplained: number;
    mismatches: { file: string; line: number; name: string; register: string; observed: string; emulated: string }[];
    remarks: Remark[];
    report: string;
    /** All the logs in one text, with the console's model. */
    readings: string;
}

interface Navigator {
    keyboard?: { getLayoutMap(): Promise<Map<string, string>> };
}

// What Emscripten gives to ../imports.js.
declare function mergeInto(library: object, functions: object): void;
declare function UTF8ToString(pointer: number): string;
declare const LibraryManager: { library: object };
declare const Asyncify: { handleSleep(start: (resume: (value: unknown) => void) => void): unknown };
declare const Module: { host: Host };
declare const HEAP16: Int16Array;
