/** Programs import the shell from here too. Nothing in `api` does. */
export * from "../shell/mod.ts";
