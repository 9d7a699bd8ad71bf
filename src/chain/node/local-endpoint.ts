export const DEFAULT_PORT = 8081;
export const RPC_PATH = '/jsonRPC';
