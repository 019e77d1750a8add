import js from "@eslint/js";
import globals from "globals";

const page = "**/io/instrua/web/*.js";

export default [
  js.configs.recommended,
  { ignores: [page], languageOptions: { globals: globals.node } },
  { files: [page, "**/web.test.js"], languageOptions: { globals: globals.browser } },
];
