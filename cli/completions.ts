import type { Command, Option } from "npm:commander@14.0.2";
import type { Command as Subcommand } from "./support/command.ts";
import { allCommands } from "./support/commander.ts";
import { write } from "./support/output.ts";

const SCRIPTS = { bash, zsh, fish, powershell };

export function define(command: Subcommand): void {
  command
    .argument("<shell>", "the shell", Object.keys(SCRIPTS))
    .action(async (shell: keyof typeof SCRIPTS) => write(SCRIPTS[shell](await allCommands())));
}

function optionsOf(command: Command): Option[] {
  return command.createHelp().visibleOptions(command);
}

function flagsOf({ short, long }: Option): string[] {
  return [short, long].filter((flag) => flag !== undefined);
}

/** The words that the first argument is limited to. */
function choicesOf(command: Command): readonly string[] {
  return command.registeredArguments[0]?.argChoices ?? [];
}

/** As one word of a POSIX shell. */
function quote(text: string): string {
  return `'${text.replaceAll("'", `'\\''`)}'`;
}

function bash(commands: Command[]): string {
  const cases = commands.flatMap((command) => [
    ...optionsOf(command).filter(({ argChoices }) => argChoices).map((option) =>
      `${flagsOf(option).map((flag) => `${command.name()}:${flag}:*`).join("|")}) words=${
        quote(option.argChoices!.join(" "))
      } ;;`
    ),
    `${command.name()}:*:-*) words=${quote(optionsOf(command).flatMap(flagsOf).join(" "))} ;;`,
    ...choicesOf(command).length > 0 ? [`${command.name()}:*) words=${quote(choicesOf(command).join(" "))} ;;`] : [],
  ]);
  return `_billet() {
  local word=\${COMP_WORDS[COMP_CWORD]} before=\${COMP_WORDS[COMP_CWORD-1]} words=
  # Bash makes three words of --flag=value.
  if [[ $word == = ]]; then word=; elif [[ $before == = ]]; then before=\${COMP_WORDS[COMP_CWORD-2]}; fi
  if ((COMP_CWORD == 1)); then
    words=${quote([...commands.map((command) => command.name()), "help", "--help", "--version"].join(" "))}
  else
    case \${COMP_WORDS[1]}:$before:$word in
      ${cases.join("\n      ")}
    esac
  fi
  COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _billet billet
`;
}

function zsh(commands: Command[]): string {
  const values = (choices: readonly string[] = []): string => choices.length > 0 ? `(${choices.join(" ")})` : "_files";
  const specifications = (option: Option): string[] =>
    flagsOf(option).map((flag) => {
      const help = `[${option.description.replace(/[\\[\]:]/g, "\\$&")}]`;
      if (!option.required) return `*${flag}${help}`;
      return `*${flag}${flag.startsWith("--") ? "=" : "+"}${help}:value:${values(option.argChoices)}`;
    });
  const cases = commands.map((command) => {
    const all = [...optionsOf(command).flatMap(specifications), `*:argument:${values(choicesOf(command))}`];
    return `${command.name()}) _arguments ${all.map(quote).join(" \\\n      ")} ;;`;
  });
  return `#compdef billet
_billet() {
  local -a subcommands=(${commands.map((command) => quote(`${command.name()}:${command.description()}`)).join(" ")})
  if ((CURRENT == 2)); then
    _describe subcommand subcommands
    return
  fi
  shift words
  ((CURRENT--))
  case $words[1] in
    ${cases.join("\n    ")}
  esac
}
if [[ $funcstack[1] == _billet ]]; then _billet "$@"; else compdef _billet billet; fi
`;
}

function fish(commands: Command[]): string {
  const word = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
  return commands.flatMap((command) => {
    const within = `-n '__fish_seen_subcommand_from ${command.name()}'`;
    const flags = optionsOf(command).map((option) => {
      const names = flagsOf(option).map((flag) =>
        flag.startsWith("--") ? `-l ${flag.slice(2)}` : `-s ${word(flag.slice(1))}`
      );
      const value = option.argChoices ? ["-x -a", word(option.argChoices.join(" "))] : option.required ? ["-r"] : [];
      return [within, ...names, ...value, "-d", word(option.description)].join(" ");
    });
    const choices = choicesOf(command).map((choice) => `${within} -f -a ${choice}`);
    return [`-n __fish_use_subcommand -f -a ${command.name()} -d ${word(command.description())}`, ...flags, ...choices];
  }).map((line) => `complete -c billet ${line}\n`).join("");
}

function powershell(commands: Command[]): string {
  const rows = commands.map((command) =>
    `'${command.name()}' = '${[...optionsOf(command).flatMap(flagsOf), ...choicesOf(command)].join(" ")}'`
  );
  return `Register-ArgumentCompleter -Native -CommandName billet -ScriptBlock {
  param($word, $line)
  $flags = @{
    ${rows.join("\n    ")}
  }
  $first = $line.CommandElements.Count -le $(if ($word) { 2 } else { 1 })
  $words = if ($first) { $flags.Keys | Sort-Object } elseif ($word) { -split $flags["$($line.CommandElements[1])"] }
  $words | Where-Object { $_ -and $_.StartsWith($word) }
}
`;
}
