/** Billet's native libraries, each opened on first use. */
export type LibraryName = "geometry" | "audio" | "window";

/** The path of a native library for this platform. */
export function locateLibrary(name: LibraryName): string {
  const { os } = Deno.build;
  const file = os === "windows" ? `billet_${name}.dll` : `libbillet_${name}.${os === "darwin" ? "dylib" : "so"}`;
  return `${import.meta.dirname}/../core-rs/target/release/${file}`;
}
