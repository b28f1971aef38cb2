import { createHash } from "node:crypto";
import { count } from "@quoteguard/core/model/words";
import { classList, FIRST_STATE } from "./class-list.ts";
import { classView } from "./class-view.ts";
import { compared } from "./comparison.ts";
import { groupsSection } from "./group-list.ts";
import { heldOutSection } from "./held-out-view.ts";
import { html, type Markup } from "./markup.ts";
import type { RunTotals, Tuning } from "./tuning.ts";
import { amount, describeAvoided, dollars, duration, thinDataWarning, timeIn } from "./words.ts";

/**
 * The report as one page that loads nothing. It is whole for the first class without a script; `script`, the built
 * `main.ts`, draws the others from the data that the page carries.
 */
export function renderReport(tuning: Tuning, script: string, style: string): string {
  const policy = `default-src 'none'; style-src ${hashOf(style)}; script-src ${hashOf(script)}`;
  const head = html`<meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="${policy}">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>Threshold tuning: ${tuning.source}</title>`;
  const data = JSON.stringify(tuning).replaceAll("<", "\\u003c");
  return `<!doctype html>
<html lang="en"><head>${head.text}<style>${style}</style></head>
<body>${body(tuning).text}
<script type="application/json" id="tuning">${data}</script>
<script>${script}</script></body></html>
`;
}

function hashOf(text: string): string {
  return `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
}

function body(tuning: Tuning): Markup {
  const { source, classes, caveats } = tuning;
  const findings =
    classes.length === 0
      ? html`<p class="card empty">There are no executions in this input, so there is nothing to tune.<br>
          Give <code>quoteguard tune</code> a file or a journal with fills.</p>`
      : html`${overview(tuning)}${heldOutSection(tuning)}${groupsSection(tuning)}${classes.length > 1 && listSection(tuning)}
          <article id="class">${classView(classes[FIRST_STATE.chosen], tuning)}</article>`;
  return html`<main>
    <header><p class="brand">quoteguard</p><h1>Threshold tuning</h1><p><bdi>${source}</bdi>${describeInput(tuning)}</p></header>
    ${findings}
    <section id="caveats" class="card"><h2>What a replay cannot know</h2><ul>${caveats.map((caveat) => html`<li>${caveat}</li>`)}</ul></section>
  </main>`;
}

function describeInput({ from, to, timeZone, days, executions, contracts, dollars: premium }: Tuning): string {
  if (from === undefined || to === undefined) return "";
  const [first, last] = [from, to].map((time) => timeIn(timeZone, Date.parse(time), { dateStyle: "medium" }));
  const when = days > 1 ? `${amount(days)} days from ${first} to ${last}` : first;
  return ` · ${when} (${timeZone}) · ${count(executions, "fill")} · ${count(contracts, "contract")}${premium === undefined ? "" : ` · ${dollars(premium)} of premium`}`;
}

function overview(tuning: Tuning): Markup {
  const { present, proposed, budget = 0, reenterAfterMs, contracts, classes } = tuning;
  const over = classes.filter((tuned) => tuned.proposed?.note === "over-budget").length;
  const busy = classes.filter((tuned) => tuned.present.worstDay > budget).length;
  const thin = proposed && thinDataWarning(tuning.days);
  const outlook =
    proposed === undefined
      ? html`Add <code>--budget 3</code> for the thresholds that avoid most with three purges a day in each class.`
      : html`For a budget of ${count(budget, "purge")} a day in each class, the proposed ones give <b>${amount(proposed.purges)}</b> and avoid <b>${describeAvoided(proposed)}</b>${over > 0 && `, and miss the budget in ${amount(over)} of the classes`}.`;
  const tile = (
    title: string,
    measure: "purges" | "outMs" | "contractsAvoided",
    format: (value: number) => string,
    detail: (totals: RunTotals) => string,
  ): Markup => {
    const side = (kind: string, totals: RunTotals): Markup => {
      const text = format(totals[measure]);
      const figure = totals === present ? text : compared(text, measure, present[measure], totals[measure]);
      return html`<div><span>${kind}</span><strong>${figure}</strong><small>${detail(totals)}</small></div>`;
    };
    return html`<div class="card tile"><h2>${title}</h2>${side("Present", present)}${proposed && side("Proposed", proposed)}</div>`;
  };
  return html`<section id="overview">
    <p class="lead">The present thresholds give <b>${count(present.purges, "purge")}</b> and avoid <b>${describeAvoided(present)}</b>. ${outlook}</p>
    ${proposed && classes.length > 1 && html`<p>Classes over that budget at present: ${amount(busy)} of ${amount(classes.length)}. The others may use it to avoid more, so their purges can rise.</p>`}
    <p>Every figure assumes re-entry <b>${duration(reenterAfterMs)}</b> after a purge, and the same fills whatever the thresholds: see <a href="#caveats">what a replay cannot know</a>.
      ${proposed && html`A figure is <b class="is-better">green</b> where it is better than at present, and <b class="is-worse">red</b> where it is worse.`}</p>
    ${thin && html`<p class="notice">${thin}</p>`}
    <div class="tiles">
      ${tile("Purges", "purges", amount, kindsOfPurge)}
      ${tile("Time out of the market", "outMs", duration, () => (classes.length > 1 ? "summed over classes" : ""))}
      ${tile("Contracts avoided", "contractsAvoided", amount, ({ contractsAvoided, dollarsAvoided }) =>
        [`${((contractsAvoided / contracts) * 100).toFixed(1)}% of all`, dollars(dollarsAvoided)]
          .filter(Boolean)
          .join(", "),
      )}
    </div></section>`;
}

function kindsOfPurge({ trips, multiTriggerPurges, otherPurges }: RunTotals): string {
  return [
    count(trips, "trip"),
    multiTriggerPurges > 0 && `${amount(multiTriggerPurges)} Multi-Trigger`,
    otherPurges > 0 && `${amount(otherPurges)} other`,
  ]
    .filter(Boolean)
    .join(", ");
}

function listSection(tuning: Tuning): Markup {
  return html`<section>
    <div class="heading"><h2>Badges and classes <span>${amount(tuning.classes.length)} in all; choose one to see its plots below</span></h2>
      <input id="search" type="search" placeholder="Find a class or badge" aria-label="Find a class or badge"></div>
    <noscript><p class="notice">Allow scripts to see the plots of any class but the first.</p></noscript>
    <div id="list" class="card scroll">${classList(tuning, FIRST_STATE)}</div></section>`;
}
