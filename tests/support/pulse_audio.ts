import { scratch } from "./scratch.ts";

/**
 * A private PulseAudio whose only sink plays into its only source. A process that is given `env` has it as ALSA's
 * default device.
 */
export async function pulseAudio() {
  const { folder, path, [Symbol.dispose]: remove } = scratch();
  const server = `unix:${path("socket")}`;
  Deno.writeTextFileSync(
    path("asound.conf"),
    `pcm.default { type pulse server "${server}" hint.show on hint.description "Loopback" }\n`,
  );
  Deno.writeTextFileSync(path("client.conf"), "autospawn = no\nenable-shm = no\n");
  const env = {
    ALSA_CONFIG_PATH: path("asound.conf"),
    PULSE_CLIENTCONFIG: path("client.conf"),
    PULSE_COOKIE: path("cookie"),
  };
  const child = new Deno.Command("pulseaudio", {
    args: [
      ...["-n", "--daemonize=no", "--exit-idle-time=300", "--use-pid-file=no", "--disable-shm", "--no-cpu-limit"],
      // Without `norewinds`, the monitor source loses samples.
      "--load=module-null-sink rate=48000 channels=2 norewinds=1",
      `--load=module-native-protocol-unix socket=${path("socket")} auth-anonymous=1`,
    ],
    clearEnv: true,
    env: { PATH: Deno.env.get("PATH") ?? "", HOME: folder, XDG_RUNTIME_DIR: folder },
    stderr: "null",
  }).spawn();
  let running = true;
  const ended = child.status.then(() => running = false);
  while (!Deno.readDirSync(folder).some(({ name }) => name === "socket")) {
    if (!running) throw new Error("PulseAudio did not start");
    await new Promise((resolve) => setTimeout(resolve, 20));
  }
  const kill = async () => {
    if (running) child.kill("SIGKILL");
    await ended;
  };
  return { env, server, kill, [Symbol.asyncDispose]: () => kill().then(remove) };
}
