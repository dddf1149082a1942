export const EXIT = { failure: 1, wrongCall: 2 };

/** The command line itself is wrong, as opposed to a file or a cell. */
export class WrongCall extends Error {}
