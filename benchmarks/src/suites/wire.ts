import { inTurn } from "../support/alternate.ts";
import { report, sized } from "../support/figures.ts";
import { percentileRatio, percentiles } from "../support/percentiles.ts";
import { startEcho } from "../wire/echo.ts";
import { socketBytesPerMessage } from "../wire/socket-garbage.ts";
import { Sweeper, startListedDaemon } from "../wire/sweeper.ts";

const SWEEPS = sized(10_000, 200);

const [daemon, echo] = await Promise.all([startListedDaemon(), startEcho()]);
const clients = { wire: await Sweeper.ofDaemon(daemon), echo: await Sweeper.ofEcho(echo.port) };
const rounds = await inTurn(
  { wire: () => clients.wire.sweepMany(SWEEPS), echo: () => clients.echo.sweepMany(SWEEPS) },
  sized(9, 1),
);
for (const client of Object.values(clients)) client.close();
await daemon.stop();
report({
  wireVsEcho: percentileRatio(rounds.wire, rounds.echo, 50),
  ...percentiles("wire", rounds.wire),
  ...percentiles("echo", rounds.echo),
  socketBytesPerMessage: await socketBytesPerMessage(echo.port, "daemon", 3 * SWEEPS),
  usualSocketBytesPerMessage: await socketBytesPerMessage(echo.port, "usual", 3 * SWEEPS),
});
echo.stop();
