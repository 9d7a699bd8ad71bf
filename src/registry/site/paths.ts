export const VERIFIERS_PATH = '/verifiers';
export const API_PATH = '/api/v1/registry';
