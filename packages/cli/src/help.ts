import type { Command } from "commander";

/** The commands in the order in which a newcomer needs them, each with its examples. */
const SECTIONS: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>> = {
  "Start here:": {
    demo: [""],
    init: [""],
    check: ["", "-c /etc/quoteguard/quoteguard.yaml"],
    serve: ["", "-c /etc/quoteguard/quoteguard.yaml"],
    send: ["badge=MM01 series=SPY301220C00500000 side=buy quantity=300 available=300", "events.jsonl"],
    watch: ["", "--types purge,reentry --recent 20", "--from 1 --json"],
    status: ["", "--badge MM01 --limit 50"],
  },
  "Act on a running daemon:": {
    purge: ["MM01 SPY", "ACME --hold --note 'bad volatility surface'"],
    kill: ["ACME", "--all --note 'exchange outage'"],
    reenter: ["MM01 SPY", "--group ACME --note 'checked with the desk'", "--all"],
    limits: ["", "set MM01 SPY --volume 400", "reset MM01"],
    reload: [""],
  },
  "Study the past:": {
    explain: ["--seq 12", "fills.csv -c thresholds.yaml"],
    replay: ["fills.csv -c thresholds.yaml", "./data"],
    tune: ["fills.csv --budget 2 --out report.html"],
    journal: ["verify", "export --badge MM01 --format csv"],
  },
  "Model and measure:": {
    simulate: ["orders.jsonl -c venue.yaml --compare"],
    bench: ["--loopback --rates 10000"],
  },
};

const FIRST_PURGE = `
Examples:
  quoteguard init       write quoteguard.yaml, which the other commands then find
  quoteguard serve      run the daemon, and go on in another terminal
  quoteguard send badge=MM01 series=SPY301220C00500000 side=buy quantity=300 available=300
  quoteguard status     see the block that this fill caused
  quoteguard reenter MM01 SPY

\`quoteguard COMMAND --help\` has the flags and examples of each.`;

/** Call it once every command has been added. */
export function addHelp(program: Command): void {
  const ordered: Command[] = [];
  for (const [heading, commands] of Object.entries(SECTIONS)) {
    for (const [name, examples] of Object.entries(commands)) {
      const command = program.commands.find((candidate) => candidate.name() === name);
      if (command === undefined) continue;
      const lines = examples.map((rest) => `  quoteguard ${name} ${rest}`.trimEnd());
      ordered.push(command.helpGroup(heading).addHelpText("after", `\nExamples:\n${lines.join("\n")}`));
    }
  }
  // Commander lists its commands and their headings in the order of this array.
  const place = (command: Command): number => (ordered.includes(command) ? ordered.indexOf(command) : ordered.length);
  (program.commands as Command[]).sort((a, b) => place(a) - place(b));
  program.commandsGroup("Help:").helpCommand(true).addHelpText("after", FIRST_PURGE);
}
