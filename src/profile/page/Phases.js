// One work-group between two barriers: which work-item read and wrote which cells.

const CELL = 6, MOST_ROWS = 40, SEVERAL = "#1d2430";

function cell(column, y, paint, items, about, size = CELL) {
    return svg("rect", {
        x: column * size,
        y,
        width: size - 1,
        height: size - 1,
        fill: paint,
        "data-items": items.join(" "),
        "data-about": about
    });
}

function figure(caption, width, height, cells) {
    return html("figure", {}, html("figcaption", {}, sentence(caption)),
        svg("svg", {width, height, style: `width:${width}px`}, cells));
}

// Work-items stand as in their group, or 32 to a row if that is flat or very wide.
function itemsOf(group) {
    const count = group[0] * group[1] * group[2];
    const isFlat = count === group[0] || group[0] > 32;
    const columns = isFlat ? Math.min(32, count) : group[0], rows = Math.ceil(count / columns);
    const id =
        item => [item % group[0], Math.floor(item / group[0]) % group[1], Math.floor(item / group[0] / group[1])];
    return {
        count,
        columns,
        rows,
        paint: item =>
            isFlat ? colour(item / count) : colour(item % columns / columns, Math.floor(item / columns) / rows),
        name: item => count === group[0] ? `${item}` : `(${id(item).slice(0, group[2] > 1 ? 3 : 2).join(", ")})`,
    };
}

// A buffer as rows of 32 elements, without the rows that nobody touched.
function drawBuffer(name, action, visits, items) {
    const size = visits.reduce((least, visit) => Math.min(least, visit.bytes), 16);
    const owners = new Map();
    for (const {item, offset, bytes} of visits)
        for (let element = Math.floor(offset / size); element * size < offset + Math.min(bytes, 1024); element++)
            owners.set(element, (owners.get(element) ?? new Set()).add(item));
    const rows = [...new Set([...owners.keys()].map(element => Math.floor(element / 32)))].sort((a, b) => a - b);
    const cells = [];
    let y = 0;
    rows.slice(0, MOST_ROWS).forEach((row, i) => {
        y += i > 0 && row !== rows[i - 1] + 1 ? 2 : 0;
        cells.push(svg("rect", {x: 0, y, width: 32 * CELL - 1, height: CELL - 1, fill: "#eceff4"}));
        for (let column = 0; column < 32; column++) {
            const element = row * 32 + column, by = [...owners.get(element) ?? []];
            const who = by.slice(0, 6).map(items.name).join(", ") + (by.length > 6 ? ` and ${by.length - 6} more` : "");
            if (by.length > 0)
                cells.push(cell(column, y, by.length > 1 ? SEVERAL : items.paint(by[0]), by,
                    `\`${name}\` at byte ${element * size}: ${action} by work-item${by.length > 1 ? "s" : ""} ${who}`));
        }
        y += CELL;
    });
    return figure(`\`${name}\`, ${action}${rows.length > MOST_ROWS ? " (its start)" : ""}`, 32 * CELL, y, cells);
}

function showPhase(card, kernel, index = 0) {
    const phase = kernel.phases[index];
    card.hidden = !phase;
    if (!phase)
        return;
    const items = itemsOf(kernel.group), byBuffer = new Map(), busy = new Set();
    for (const [item, buffer, offset, bytes, site] of rowsOf(phase.visits)) {
        const [space, kind] = kernel.sites[site]?.name.split(" ") ?? [];
        const key = `${buffer} ${{read: "read", write: "written", atomic: "changed"}[kind]} ${space}`;
        if (space)
            byBuffer.set(key, byBuffer.get(key) ?? []).get(key).push({item, offset, bytes});
        busy.add(item);
    }
    const size = items.columns <= 16 && items.rows <= 16 ? 12 : CELL;
    const hint = "A cell has the colour of the work-item that touched it, or black if several did. Point at one." +
                 (phase.partial ? " Only each work-item's first accesses are shown." : "");
    const status = html("p", {class: "quiet status"}, hint);
    const grids = html("div", {class: "grids"},
        figure("work-items", items.columns * size, items.rows * size,
            Array.from({length: items.count},
                (_, item) => cell(item % items.columns, Math.floor(item / items.columns) * size,
                    busy.has(item) ? items.paint(item) : "#eceff4", [item],
                    `work-item ${items.name(item)}, in warp ${Math.floor(item / kernel.warp)}`, size))),
        [...byBuffer].map(([key, visits]) => {
            const [buffer, action, space] = key.split(" ");
            return drawBuffer(`${space} ${kernel.buffers[buffer]}`, action, visits, items);
        }));
    const point = target => {
        const chosen = new Set(target?.dataset.items?.split(" "));
        grids.classList.toggle("focused", chosen.size > 0);
        for (const each of grids.querySelectorAll("[data-items]"))
            each.classList.toggle("lit", each.dataset.items.split(" ").some(item => chosen.has(item)));
        status.replaceChildren(...sentence(target?.dataset.about ?? hint));
    };
    grids.onmouseover = event => point(event.target);
    grids.onmouseleave = () => point(null);

    const before = kernel.phases[index - 1]?.barrier;
    card.replaceChildren(html("h2", {}, "The first work-group, from barrier to barrier"),
        html("div", {class: "controls"},
            stepper("step", index, kernel.phases.length, to => showPhase(card, kernel, to)),
            html("b", {}, `Step ${index + 1} of ${kernel.phases.length}`),
            `from ${before ? `the barrier on ${before}` : "the start"} to ${
                phase.barrier ? `the barrier on ${phase.barrier}` : "the end"}`),
        status, grids);
}
