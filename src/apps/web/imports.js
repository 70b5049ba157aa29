// An Emscripten library: the page_ functions of web.h, which lead to the Host of page/types.d.ts.
/* global mergeInto, LibraryManager, Asyncify, Module, HEAP16, UTF8ToString */

mergeInto(LibraryManager.library, {
    page_print: function (/** @type {number} */ line, /** @type {number} */ voice) {
        Module.host.print(UTF8ToString(line), voice);
    },

    page_sync_saves: function (/** @type {number} */ path) {
        Module.host.syncSaves(UTF8ToString(path));
    },

    page_expect_output: function (/** @type {number} */ path) {
        Module.host.expectOutput(UTF8ToString(path));
    },

    page_frame: function (
        /** @type {number} */ seconds,
        /** @type {number} */ sound,
        /** @type {number} */ pairs,
    ) {
        return Asyncify.handleSleep((resume) =>
            Module.host.frame(seconds, HEAP16.subarray(sound / 2, sound / 2 + 2 * pairs), resume),
        );
    },

    page_interrupted: function () {
        return Asyncify.handleSleep((resume) => Module.host.interrupted(resume));
    },
});
