/** The files of the page, by path. */
export const ASSETS: ReadonlyMap<string, { type: string; text: string }>;
