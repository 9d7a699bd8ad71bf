// The one polyfill that @ton/core needs. The bundler puts it wherever the global is used.
export { Buffer } from 'buffer';
