import type { Browser } from "playwright-core";
import { afterAll, beforeAll, expect, onTestFinished } from "vitest";
import { CALL, passwordOf } from "../../daemon/test/serve/harness.ts";
import { launchChromium } from "./chromium.ts";

/** A file that imports this has one browser for all its tests. */
export let browser: Browser;
beforeAll(async () => {
  browser = await launchChromium();
});
afterAll(() => browser?.close());

export const inClass = (root) => ({ series: CALL.replace("SPY", root) });
export const shows = (locator) =>
  expect.poll(async () => (await locator.allInnerTexts()).join("\n").replace(/\s+/g, " "), { timeout: 30_000 });
export const button = (scope, name) => scope.getByRole("button", { name, exact: true });

/** The test fails if the page throws, breaks its own policy, or asks anything of another host. */
export async function openConsole(daemon) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  const address = `http://${daemon.ready.http}/`;
  const faults = [];
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => /Content Security Policy|Trusted/.test(message.text()) && faults.push(message.text()),
  );
  page.on("request", (request) => request.url().startsWith(address) || faults.push(request.url()));
  onTestFinished(async () => {
    await page.close();
    expect(faults).toEqual([]);
  });
  await page.goto(address);
  return page;
}

export async function signIn(page, user, password = passwordOf(user)) {
  await page.getByLabel("User").fill(user);
  await page.getByLabel("Password").fill(password);
  await page.keyboard.press("Enter");
  return page;
}

export async function consoleOf(daemon, user) {
  const page = await signIn(await openConsole(daemon), user);
  await page.locator("#stream").waitFor();
  return page;
}

/** Presses a button, and then the one in its dialog that confirms it. */
export async function act(scope, name, verb) {
  await button(scope, name).click();
  await button(scope.page().getByRole("dialog"), verb).click();
}
