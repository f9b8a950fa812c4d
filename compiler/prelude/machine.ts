// What the compiler provides itself, in builtins.mjs. An address is a number of bytes.
export type Items<T> = { length: number; [index: number]: T };

export declare function peek(address: number): number;
export declare function poke(address: number, word: number): void;
export declare function clearEight(address: number): void;
export declare function clearBytes(address: number, size: number): void;
export declare function copyBytes(to: number, from: number, size: number): void;
export declare function pages(): number;
export declare function addPages(count: number): boolean;
export declare function heapStart(): number;

/** The sign, the exponent and the first twenty bits of a number. */
export declare function highWord(x: number): number;
/** For powers from -1022 to 1023. */
export declare function twoTo(power: number): number;
export declare function slowLog(x: number): number;
export declare function slowExp(x: number): number;

export declare function addressOf(reference: object): number;
export declare function objectAt(address: number): object;
/** The array at an address, of the same kind as `model`. */
export declare function arrayAt<T>(model: Items<T>, address: number): Items<T>;
export declare function dataOf<T>(array: Items<T>): number;
export declare function tagOf<T>(array: Items<T>): number;
/** Whether two arrays store their elements in the same way. */
export declare function areAlike<T>(a: Items<T>, b: Items<T>): boolean;
