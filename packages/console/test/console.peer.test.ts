import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { adminOf } from "../../admin/test/http.ts";
import { groupsWith, startNats, startNode } from "../../cluster/test/support.ts";
import { fill, passwordOf, quote, startServe } from "../../daemon/test/serve/harness.ts";
import { act, browser, button, consoleOf, inClass, openConsole, shows, signIn } from "./page.ts";

test("an operator signs in, watches a trip arrive, reads why, re-enters and signs out", async () => {
  const daemon = await startServe({ thresholds: { periodMs: 30_000, percentage: 100 } });
  const page = await signIn(await openConsole(daemon), "mm01", "wrong");
  await shows(page.getByRole("alert")).toBe("the user or the password is wrong");
  await signIn(page, "mm01");
  await shows(page.locator("#counters .body")).toContain("No quotes or executions yet");

  const engine = await daemon.login("engine");
  const sold = (quantity, available) => fill(quantity, { side: "sell", available });
  await engine.sync(sold(5, 10), sold(2, 5), fill(1, { badge: "MM03", available: 1 }));
  await shows(page.locator("#counters tbody tr")).toMatch(/^MM01 SPY Live 70% 70 \/ 100% 7 .* Purge ?Limits$/);
  await engine.sync(sold(6, 10));
  await page.getByRole("button", { name: /Purge.*MM01.*SPY.*Percentage 105.29%/ }).click();
  const dialog = page.getByRole("dialog", { name: "Why MM01 was purged in SPY" });
  await shows(dialog.locator(".executions tbody")).toMatch(/5\/10 50.00 .* 2\/10 20.00 .* 6\/17 35.29/);
  await shows(dialog.locator(".exceeded")).toMatch(/^Percentage .* 105.29% 100% Exceeded/);
  await button(dialog, "Close").click();

  await act(page.locator("#attention"), "Re-enter MM01 in SPY", "Re-enter");
  await shows(page.locator("#stream li").first()).toContain("Re-entry MM01 SPY");
  await page.reload();
  await shows(page.locator("#stream li")).toMatch(/Re-entry MM01 .* Purge MM01/);
  await button(page, "Sign out").click();
  await page.getByLabel("Password").waitFor();
  expect(await page.content()).not.toContain("MM01");
});

test("a market maker kills its group and can only ask; staff see the request and lift the lock", async () => {
  const daemon = await startServe();
  const [maker, staff, clearing] = await Promise.all(["mm01", "ops", "clr1"].map((user) => consoleOf(daemon, user)));
  await act(maker.locator("#groups"), "Kill ACME", "Kill");
  await act(maker.locator("#attention"), "Ask staff to re-enter ACME", "Send the request");
  await shows(maker.locator("#attention li")).toMatch(/Locked ACME Kill switch Re-entry requested/);
  expect(await maker.getByRole("button", { name: /Lift|Limits of group/ }).count()).toBe(0);
  const statusWithoutButton = await maker.evaluate(async () => {
    const headers = {
      authorization: `Bearer ${sessionStorage["quoteguard-token"]}`,
      "content-type": "application/json",
    };
    return (await fetch("api/staff-reenter", { method: "POST", headers, body: '{"group":"ACME"}' })).status;
  });
  expect(statusWithoutButton).toBe(403);

  await shows(staff.locator("#attention li")).toContain("Re-entry requested");
  await act(staff.locator("#attention"), "Lift lock on ACME", "Lift the lock");
  await shows(maker.locator("#attention .body")).toContain("Nobody");
  await shows(clearing.locator("main")).toMatch(
    /^Purges and re-entries \S+ Clearing CLR1 ACME Re-entry \S+ Clearing CLR1 ACME Kill switch$/,
  );
});

test("limits are changed in forms that keep what was typed when the daemon refuses it", async () => {
  const rate = { periodMs: 30_000, contracts: 5 };
  const daemon = await startServe({ orderProtection: { defaults: { executionRate: rate } } });
  await (await daemon.login("engine")).sync(quote(), { type: "order-fill", participant: "ABCD", quantity: 6 });
  const page = await consoleOf(daemon, "ops");
  await button(page, "Limits of MM01 in SPY").click();
  await page.getByLabel("Volume").fill("1,500");
  await page.getByLabel("Delta", { exact: true }).fill("2,5");
  await page.keyboard.press("Enter");
  await shows(page.getByRole("dialog").getByRole("alert")).toMatch(/^delta "2,5".*expected a number/);
  await page.getByLabel("Delta", { exact: true }).fill("25");
  await page.keyboard.press("Enter");
  await button(page, "Yes, loosen").click();
  await shows(page.locator("#counters tbody")).toContain("0 / 1,500 0 / 25");

  await button(page, "Limits of participant ABCD").click();
  await page.getByLabel("Dollars in a day").fill("1,000,000.01");
  await page.keyboard.press("Enter");
  await act(page.locator("#attention"), "Lift block on ABCD", "Lift the block");
  await shows(page.locator("#participants tbody")).toContain("ABCD Live");
  const [participant] = (await adminOf(daemon, "ops").read("participants")).items;
  expect(participant).toMatchObject({ executionRate: { limit: 5 }, dailyNotional: { limit: "1000000.01" } });
});

test("names with markup or a formula stay text", async () => {
  const [badge, group, firm] = ["<img src=x onerror=alert(1)>", '"><script>alert(2)</script>', "=SUM(A1:A9)"];
  const daemon = await startServe({ groups: { [group]: { badges: [badge], clearingFirm: firm } } });
  const page = await consoleOf(daemon, "ops");
  await (await daemon.login("engine")).sync(fill(101, { badge }));
  await act(page.locator("#groups"), `Kill ${group}`, "Kill");
  await shows(page.locator("#stream")).toContain(`${firm} ${group}`);
  await shows(page.locator("#counters")).toContain(badge);
  await shows(page.locator("#attention")).toContain(group);
  await page.locator("#stream button").first().click();
  await shows(page.getByRole("dialog")).toContain(`The kill switch of group ${group} was used by ops.`);
  expect(await page.locator("body script, body img:not(.brand img)").count()).toBe(0);
});

test("a page of another origin cannot act, even while the browser remembers a staff password", async () => {
  const daemon = await startServe();
  const other = createServer((_, response) => response.setHeader("content-type", "text/html").end("<body></body>"));
  await once(other.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => other.close().closeAllConnections());
  const api = `http://${daemon.ready.http}/api`;

  const tab = await browser.newPage();
  onTestFinished(() => tab.close());
  await tab.goto(`http://ops:${passwordOf("ops")}@${daemon.ready.http}/api/session`);
  expect((await tab.goto(`${api}/locks`)).status()).toBe(200);

  await tab.goto(`http://127.0.0.1:${other.address().port}/`);
  const outcomes = await tab.evaluate((api) => {
    const post = { method: "POST", credentials: "include", body: '{"group":"ACME"}' };
    const attempts = [
      fetch(`${api}/kill`, { ...post, mode: "no-cors" }),
      fetch(`${api}/kill`, { ...post, headers: { "content-type": "application/json" } }),
      fetch(`${api}/status`, { credentials: "include" }),
    ];
    return Promise.allSettled(attempts).then((all) => all.map(({ status }) => status));
  }, api);
  expect(outcomes).toEqual(["rejected", "rejected", "rejected"]);
  await tab.setContent(`<form method="post" action="${api}/kill"><button name="group" value="ACME">Go</button></form>`);
  const [response] = await Promise.all([tab.waitForResponse(`${api}/kill`), button(tab, "Go").click()]);
  expect(await response.json()).toEqual({ message: expect.stringContaining("another origin") });
  expect((await adminOf(daemon, "ops").read("locks")).total).toBe(0);
});

test("stale data, a lost stream and a lost connection each take over the screen", async () => {
  const daemon = await startServe();
  const page = await consoleOf(daemon, "ops");
  const alarm = page.locator(".alarm:visible strong");
  const filter = () => page.locator("main").evaluate((main) => getComputedStyle(main).filter);

  let release = () => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route("**/api/overview*", (route) => released.then(() => route.continue()));
  await shows(alarm).toBe("STALE DATA");
  expect([await page.title(), await filter()]).toEqual(["⚠ Stale data · quoteguard", "grayscale(1)"]);
  release();
  await expect.poll(filter, { timeout: 30_000 }).toBe("none");

  await page.route("**/api/notifications*", (route) => route.abort());
  await page.reload();
  await shows(alarm).toBe("STREAM LOST");
  await (await daemon.login("engine")).sync(fill(101));
  await page.unroute("**/api/notifications*");
  await shows(page.locator("#stream li")).toContain("Purge MM01");
  await shows(alarm).toBe("");

  await daemon.stop("SIGKILL");
  await shows(page.locator(".alarm")).toMatch(/^CONNECTION LOST .* as it was at \d\d:\d\d:\d\d, \d+ s ago/);
  await act(page.locator("#groups"), "Kill ACME", "Kill");
  await shows(page.getByRole("dialog")).toContain("may or may not have been done");
});

test("among 10,000 classes, one is found and purged by keyboard alone", async () => {
  const daemon = await startServe();
  const roots = Array.from({ length: 10_000 }, (_, index) => `${index.toString(36).toUpperCase().padStart(3, "0")}X`);
  await (await daemon.login("engine")).sync(
    ...roots.map((root) => quote(inClass(`A${root}`))),
    fill(90, inClass("ZZZ")),
  );
  const page = await consoleOf(daemon, "mm01");
  await shows(page.locator("#counters footer span")).toBe("1–50 of 10,001");
  await shows(page.locator("#counters tbody tr").first()).toContain("ZZZ Live 90%");
  await button(page, "Next").press("Enter");
  await shows(page.locator("#counters footer span")).toBe("51–100 of 10,001");

  const { keyboard } = page;
  const focused = () => page.evaluate(() => document.activeElement.ariaLabel ?? document.activeElement.textContent);
  await keyboard.press("/");
  await keyboard.type("a7p");
  await shows(page.locator("#counters footer span")).toBe("1–28 of 28");
  await keyboard.press("ArrowDown");
  await keyboard.press("ArrowDown");
  expect(await focused()).toBe("Purge MM01 in A7P1X");

  // The focus stays with its row when the rows change places.
  await (await daemon.login("engine")).sync(fill(50, inClass("A7P1X")));
  await shows(page.locator("#counters tbody tr").first()).toContain("A7P1X Live 50%");
  expect(await focused()).toBe("Purge MM01 in A7P1X");
  await keyboard.press("Enter");
  expect(await focused()).toBe("Cancel");
  await keyboard.press("Escape");
  expect(await focused()).toBe("Purge MM01 in A7P1X");
  for (const key of ["Enter", "Shift+Tab", "Space", "Tab", "Tab", "Enter"]) await keyboard.press(key);
  await shows(page.locator("#attention li")).toContain("Blocked MM01 A7P1X");
  await shows(page.locator("#stream li")).toContain("Purge MM01 A7P1X");
  for (const key of ["3", "ArrowDown", "Enter"]) await keyboard.press(key);
  await shows(page.getByRole("dialog")).toContain("A purge was requested by mm01, with a hold.");
});

test("the members of a cluster are listed, with one whose settings differ", async () => {
  const nats = await startNats();
  const [a] = await Promise.all([startNode("a", nats), startNode("b", nats, { groups: groupsWith(7) })]);
  const page = await consoleOf(a, "ops");
  await shows(page.locator("#cluster tbody tr")).toMatch(/^a ?this daemon up 0 0 – b up settings differ 0 0 /i);
  await nats[0].kill();
  await shows(page.locator(".lamps")).toMatch(/Cluster node a cut-off/i);
});
