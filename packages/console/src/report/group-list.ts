import { compared } from "./comparison.ts";
import { html, type Markup } from "./markup.ts";
import type { TunedGroup, Tuning } from "./tuning.ts";
import { amount, describeMargin, describeSet, NOTE_LABELS } from "./words.ts";

export function groupsSection({ groups, proposed }: Tuning): Markup | false {
  return (
    groups.length > 0 &&
    html`<section id="groups"><h2>Groups' thresholds</h2>
      <p>A group's trip purges each of its badges in the class. Those purges, and what they avoid, are counted with the badges.</p>
      <div class="pair"><div class="card scroll long"><table>
        <thead><tr><th>Class</th><th class="name">Group</th><th>Trips</th><th class="name">Present</th>${proposed && html`<th class="name">Proposed</th><th>Margin</th>`}</tr></thead>
        <tbody>${groups.map(row)}</tbody></table></div></div></section>`
  );
}

function row({ group, class: name, present, proposed }: TunedGroup): Markup {
  const note = NOTE_LABELS[proposed?.note ?? "none"];
  return html`<tr><th scope="row"><bdi>${name}</bdi></th><td class="name"><bdi>${group}</bdi></td>
    <td>${amount(present.trips)}${proposed && html` → ${compared(amount(proposed.trips), "purges", present.trips, proposed.trips)}`}</td>
    <td class="name quiet">${describeSet(present.thresholds)}</td>
    ${proposed && html`<td class="name">${describeSet(proposed.thresholds)} ${note && html`<span class="tag">${note}</span>`}</td><td>${describeMargin(proposed)}</td>`}</tr>`;
}
