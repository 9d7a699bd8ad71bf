import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { createNodeResolver, importX } from 'eslint-plugin-import-x';
import tseslint from 'typescript-eslint';
import { noImportCircle } from './eslint.cycles.mjs';
import { zones } from './eslint.layers.mjs';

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
        languageOptions: {
            globals: {
                __dirname: 'readonly',
                Buffer: 'readonly',
                module: 'readonly',
                process: 'readonly',
                require: 'readonly',
            },
        },
        rules: { '@typescript-eslint/no-require-imports': 'off' },
    },
    {
        files: ['{wrappers,src}/**/*.ts'],
        plugins: { 'import-x': importX, local: { rules: { 'no-import-circle': noImportCircle } } },
        settings: { 'import-x/resolver-next': [createNodeResolver({ extensions: ['.ts'] })] },
        rules: {
            'no-console': 'error',
            'no-duplicate-imports': 'error',
            'local/no-import-circle': 'error',
            'import-x/no-restricted-paths': ['error', { basePath: import.meta.dirname, zones }],
        },
    },
    {
        files: ['wrappers/**'],
        rules: {
            'no-restricted-imports': [
                'error',
                { patterns: [{ group: ['node:*'], message: 'Wrappers run in a browser.' }] },
            ],
        },
    },
);
