/** The sweep's state and its screen, which are downloaded together when it is first opened. */
export { sweepScreen } from './screen.ts';
export { Sweeping } from './sweeping.ts';
