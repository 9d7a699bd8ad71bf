import { readdirSync } from 'node:fs';

/** Every page of the manual, by its path from the repository's root. */
export const PAGES = [
    'README.md',
    'CONTRIBUTING.md',
    ...readdirSync('docs', { recursive: true }).map((file) => `docs/${file}`),
].filter((file) => file.endsWith('.md'));
