const LOAD_WITH_ALTERED_SEARCH_PATH = 8;

/**
 * `Deno.dlopen`, for a library that starts threads. Deno unloads its libraries as it ends, and Windows would then take
 * the code from under those threads, so there the library is first loaded once more. That loading also finds the DLLs
 * that it needs in its own folder, such as Tcl's `zlib1.dll`, where Deno's does not look.
 */
export function openForGood<const Symbols extends Deno.ForeignLibraryInterface>(
  path: string,
  symbols: Symbols,
): Deno.DynamicLibrary<Symbols> {
  if (Deno.build.os === "windows") {
    const kernel = Deno.dlopen("kernel32.dll", {
      LoadLibraryExW: { parameters: ["buffer", "pointer", "u32"], result: "pointer" },
    });
    const name = `${path.replaceAll("/", "\\")}\0`;
    const wide = Uint16Array.from({ length: name.length }, (_, index) => name.charCodeAt(index));
    // A failure is reported by the loading that follows.
    kernel.symbols.LoadLibraryExW(wide, null, /^([a-z]:|\\)\\/i.test(name) ? LOAD_WITH_ALTERED_SEARCH_PATH : 0);
    kernel.close();
  }
  return Deno.dlopen(path, symbols);
}
