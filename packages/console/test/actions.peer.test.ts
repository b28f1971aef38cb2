import { expect, test } from "vitest";
import { adminOf } from "../../admin/test/http.ts";
import { fill, quote, startServe } from "../../daemon/test/serve/harness.ts";
import { act, button, consoleOf, inClass, openConsole, shows, signIn } from "./page.ts";

test("the kill switch is at hand whatever the search or the width, and the lock says why it was set", async () => {
  const daemon = await startServe();
  const ops = adminOf(daemon, "ops");
  const page = await consoleOf(daemon, "ops");
  const dialog = page.getByRole("dialog");
  await page.setViewportSize({ width: 390, height: 700 });
  await page.getByRole("searchbox").fill("no such name");
  await shows(page.locator("#groups")).toContain("No group to show");
  await page.evaluate(() => scrollTo(0, document.body.scrollHeight));
  const { x, y, width } = await button(page, "Kill switch").boundingBox();
  expect([x >= 0, x + width <= 390, y >= 0, y < 100]).toEqual([true, true, true, true]);

  await button(page, "Kill switch").click();
  await dialog.getByLabel("Note").fill("<b>exchange</b> outage");
  await button(dialog, "Kill").click();
  await shows(page.getByRole("status")).toMatch(/Warning: no engine is connected .* Killed and locked every group/);
  expect((await ops.read("locks")).items.map(({ group }) => group)).toEqual(["ACME", "MM03"]);

  await adminOf(daemon, "mm02").post("/api/reenter", { badge: "MM02", class: "*", note: "we are flat" });
  await button(page.locator("#attention"), "Lift lock on ACME").click();
  await shows(dialog).toMatch(
    /Kill switch at \S+ by ops: “<b>exchange<\/b> outage” Re-entry was asked for at \S+ by mm02: “we are flat”/,
  );
  await button(dialog, "Cancel").click();
  await act(page.locator("#attention"), "Re-enter all", "Re-enter all");
  await shows(page.locator("#attention .body")).toContain("Nobody");

  await button(page, "Kill switch").click();
  await dialog.getByLabel("Applies to").selectOption("MM03");
  await button(dialog, "Kill").click();
  await shows(page.locator("#attention li")).toMatch(/^Locked MM03 [^A]*$/);
});

test("a change of limits shows before and after, asks again for a large loosening, and can be reset", async () => {
  const daemon = await startServe({ thresholds: { periodMs: 30_000, volume: 100, vega: 80, netting: "every-period" } });
  const ops = adminOf(daemon, "ops");
  const page = await consoleOf(daemon, "ops");
  const dialog = page.getByRole("dialog").last();
  await shows(page.locator(".lamps")).toMatch(/Engines none listening Limits as in the file/);
  await (await daemon.login("mm01")).sync(quote());
  await page.getByRole("button", { name: /Engines 1 listening no fills for 1 badge/ }).click();
  await shows(dialog).toMatch(/no source of fills.*: MM01 .* mm01 market-maker lines 127.0.0.1 \S+ yes MM01/);
  await button(dialog, "Close").click();

  const change = async (volume) => {
    await button(page, "Limits of MM01 in SPY").click();
    await dialog.getByLabel("Volume").fill(volume);
    await dialog.getByLabel("Note").fill("earnings");
  };
  await change("150");
  await shows(dialog.locator(".review tbody")).toBe("Volume 100 150 Looser");
  await button(dialog, "Change thresholds").click();
  await shows(page.locator("#counters tbody")).toContain("0 / 150");

  await change("300");
  await button(dialog, "Change thresholds").dblclick();
  await shows(dialog.getByRole("alert")).toMatch(/large loosening: volume 300 is above 150/);
  expect((await ops.read("limits")).items).toMatchObject([{ inForce: { volume: 150, netting: "every-period" } }]);
  await button(dialog, "Yes, loosen").click();

  await shows(page.locator("#counters tbody")).toContain("0 / 300");
  await page.getByRole("button", { name: /Limits 1 changed, looser/ }).click();
  await shows(dialog).toMatch(/MM01 in SPY In force: volume 300.* File: volume 100.* Set at \S+ by ops: “earnings”/);
  await button(dialog, "Reset MM01 in SPY").click();
  await shows(dialog.locator(".review tbody")).toMatch(/^Volume 300 100 ?$/);
  await button(dialog, "Reset").click();
  await shows(dialog).toContain("The limits in force are those of the file");
});

/** The texts with a digit that reach beyond their cell, or beyond anything that would clip or scroll them sideways. */
function cutOffFigures() {
  const walker = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const cut = [];
  while (walker.nextNode()) {
    const node = walker.currentNode;
    if (!/\d/.test(node.data) || node.parentElement.closest(".name, option, .chart")) continue;
    const range = document.createRange();
    range.selectNode(node);
    const text = range.getBoundingClientRect();
    for (let box = node.parentElement; box !== null && text.width > 0; box = box.parentElement) {
      const confines = box.matches("html, td, .figures > div") || getComputedStyle(box).overflowX !== "visible";
      const { left, right } = box.getBoundingClientRect();
      if (confines && (text.left < left - 1 || text.right > right + 1)) cut.push(node.data);
    }
  }
  return cut;
}

test("no figure is cut off, wide or narrow, and a group's counters and the further ones are shown", async () => {
  const further = { executions: 5000, notional: 900_000_000, modelDelta: 750_000.5, modelVega: 820_000 };
  const rates = {
    orderRate: { periodMs: 30_000, orders: 9000 },
    executionRate: { periodMs: 30_000, contracts: 950_000 },
  };
  const daemon = await startServe({
    thresholds: { periodMs: 29_950, percentage: 9999.99, volume: 9999, delta: 9999, vega: 9999 },
    badges: { MM02: { thresholds: { periodMs: 30_000, volume: 888_888, ...further } } },
    groups: {
      ACME: {
        badges: ["MM01", "MM02"],
        thresholds: { periodMs: 30_000, volume: 700_000, modelDelta: 650_000 },
        multiTrigger: { periodMs: 29_950, triggers: 1_000_000 },
      },
    },
    orderProtection: { defaults: rates },
  });
  const big = (quantity, fields) => fill(quantity, { available: quantity, price: "12.35", ...fields });
  await (await daemon.login("engine")).sync(
    ...Array(88).fill(big(101, inClass("GOOGL"))),
    ...Array.from({ length: 100 }, (_, strike) =>
      big(1, { series: `AMZN301220C00${100 + strike}000`, badge: "MARKETMAKER-07" }),
    ),
    big(123_456, inClass("NVDA")),
    big(555_555, { badge: "MM02" }),
    big(654_321, { badge: "MM02", ...inClass("TSLA") }),
    { type: "order-fill", participant: "ABCD", quantity: 888_888 },
  );
  const page = await consoleOf(daemon, "ops");
  await shows(page.locator("#stream")).toMatch(/Group ACME: Model delta 654,321 .* Percentage 10,000%/);
  await shows(page.locator("#counters tbody")).toMatch(
    /^MM01 GOOGL Live 88% .* ACME SPY Group 85% .* 555K \/ 700K .* 555K \/ 650K/,
  );
  await shows(page.locator("#counters tbody")).toMatch(
    /MM02 SPY Live .* 1 \/ 5,000 \$686M \/ \$900M 555K \/ 750K 555K \/ 820K/,
  );
  for (const width of [1440, 1280, 900, 390]) {
    await page.setViewportSize({ width, height: 900 });
    expect(await page.evaluate(cutOffFigures), `${width} pixels`).toEqual([]);
  }
  await page.getByRole("button", { name: /Purge MM01 TSLA Group ACME/ }).click();
  await shows(page.getByRole("dialog").locator(".executions")).toMatch(/Badge \S+ TSLA\S+ buy 654,321 12.35 1 MM02$/);
});

test("a split class and a purge port's refusal can be read at 390 pixels, and a partial kill is no success", async () => {
  const daemon = await startServe();
  await (await daemon.login("engine")).sync(fill(101));
  const page = await openConsole(daemon);
  await page.setViewportSize({ width: 390, height: 900 });
  // These take a broker and an exchange to bring about, so they are added to the daemon's real answers.
  const amend = (path, change) =>
    page.route(path, async (route) => {
      const response = await route.fetch();
      await route.fulfill({ response, json: change(await response.json()) });
    });
  const member = { state: "up", lag: 0, unsent: 0, heardMsAgo: 5, skewMs: 12, sameSettings: true };
  const members = [
    { ...member, node: "ny4-a", splitClasses: 0 },
    { ...member, node: "carteret-b", splitClasses: 12 },
  ];
  const cluster = { node: "ny4-a", state: "up", position: 1234, unsent: 0, members };
  await amend(/api\/overview/, (overview) => ({ ...overview, status: { ...overview.status, cluster } }));
  const deliveries = [
    { port: "cboe-edgx", class: "SPY", state: "refused", attempts: 3, refusal: "<b>No</b> such root" },
  ];
  await amend(/api\/explain/, (explanation) => ({ ...explanation, deliveries }));
  await amend(/api\/kill-all/, (outcome) => ({ ...outcome, refused: ["no room"] }));
  await signIn(page, "ops");
  await shows(page.locator("#cluster")).toContain("split classes: 12");
  expect(await page.evaluate(cutOffFigures)).toEqual([]);

  await page
    .getByRole("button", { name: /Purge MM01 SPY/ })
    .last()
    .click();
  const result = await page.getByRole("cell", { name: "refused: <b>No</b> such root" }).boundingBox();
  expect(result.x + result.width).toBeLessThan(390);
  expect((await page.locator(".deliveries .name").first().boundingBox()).height).toBeLessThan(25);
  await page.keyboard.press("Escape");

  await act(page.locator("body"), "Kill switch", "Kill");
  await shows(page.getByRole("status")).toMatch(/no room Only a part of that was done$/);
  await page.unrouteAll({ behavior: "ignoreErrors" });
});
