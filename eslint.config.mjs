import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

function forbidImports(files, group, message) {
    return { files, rules: { 'no-restricted-imports': ['error', { patterns: [{ group, message }] }] } };
}

export default defineConfig(
    { ignores: ['dist', 'build', 'coverage', 'temp'] },
    js.configs.recommended,
    tseslint.configs.recommended,
    {
        files: ['{wrappers,src,scripts,tools,bench}/**/*.ts'],
        extends: [tseslint.configs.recommendedTypeChecked],
        languageOptions: { parserOptions: { projectService: true } },
        rules: { eqeqeq: 'error', '@typescript-eslint/explicit-module-boundary-types': 'error' },
    },
    {
        files: ['**/*.cjs'],
        languageOptions: { globals: { Buffer: 'readonly', process: 'readonly', require: 'readonly' } },
        rules: { '@typescript-eslint/no-require-imports': 'off' },
    },
    { files: ['wrappers/**', 'src/**'], ignores: ['src/cli/**'], rules: { 'no-console': 'error' } },
    forbidImports(['wrappers/**'], ['**/src/**', 'node:*'], 'Wrappers run in a browser and depend on nothing in src.'),
    {
        ...forbidImports(['src/**'], ['**/cli/**'], 'Nothing depends on the command line.'),
        ignores: ['src/cli/**'],
    },
);
