const js = require("@eslint/js");
const globals = require("globals");

module.exports = [
    js.configs.recommended,
    { rules: { eqeqeq: "error", "no-var": "error", "prefer-const": "error" } },
    {
        files: ["src/apps/web/**/*.js"],
        languageOptions: { sourceType: "module", globals: globals.browser },
    },
    {
        files: ["src/apps/dap/**/*.js", "tests/**/*.js"],
        languageOptions: { sourceType: "commonjs", globals: globals.node },
    },
    // Parts of a browser test run in the page.
    { files: ["tests/apps/web/**/*.js"], languageOptions: { globals: globals.browser } },
];
