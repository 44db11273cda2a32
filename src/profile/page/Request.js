// One request as a picture: the warp's lanes, each joined to the sectors or the banks that it hits.

const WIDTH = 680, MARGIN = 10, LANES_Y = 22, MEMORY_Y = 112;

// The layouts give the `background`, the `height`, and for each touch the `boxes` that it fills and where its line
// ends.

// Blocks of `size` bytes in the order of their addresses, with a gap where some lie between.
function layOutBlocks(touches, size, name) {
    const key = (buffer, block) => buffer * 2 ** 40 + block;
    const blocksOf = touch => {
        const first = Math.floor(touch.offset / size), last = Math.floor((touch.offset + touch.bytes - 1) / size);
        return Array.from({length: last - first + 1}, (_, i) => first + i);
    };
    const keys = [...new Set(touches.flatMap(touch => blocksOf(touch).map(block => key(touch.buffer, block))))];
    keys.sort((a, b) => a - b);
    const gaps = keys.filter((each, i) => i > 0 && each !== keys[i - 1] + 1).length;
    const width = Math.min(160, (WIDTH - 2 * MARGIN) / (keys.length + 0.3 * gaps));
    const lefts = new Map(), background = [], outlines = [];
    let x = (WIDTH - width * (keys.length + 0.3 * gaps)) / 2;
    keys.forEach((each, i) => {
        x += i > 0 && each !== keys[i - 1] + 1 ? 0.3 * width : 0;
        lefts.set(each, x);
        background.push(
            svg("rect", {class: name, x, y: MEMORY_Y, width, height: 40, fill: "#fbe3e6", stroke: "#8790a0"}));
        if (width >= 24)
            outlines.push(svg("rect",
                {x, y: MEMORY_Y - 2, width, height: 44, rx: 3, fill: "none", stroke: "#1d2430", "stroke-width": 1.6}));
        if (i % Math.ceil(44 / width) === 0)
            background.push(svg("text", {x: x + width / 2, y: MEMORY_Y + 53}, `${each % 2 ** 40 * size}`));
        x += width;
    });
    background.push(svg("text", {x: WIDTH / 2, y: MEMORY_Y + 70},
        name === "sector" ? "sectors of 32 bytes, by their offset in the buffer; pink is moved for nothing"
                          : "words, by their offset in the buffer"));
    const place = touch => {
        const boxes = blocksOf(touch).map(block => {
            const from = Math.max(touch.offset - block * size, 0);
            const to = Math.min(touch.offset + touch.bytes - block * size, size);
            const left = lefts.get(key(touch.buffer, block)) + width * from / size;
            return {x: left, y: MEMORY_Y + 0.5, width: width * (to - from) / size, height: 39};
        });
        return {boxes, end: boxes[0].x + boxes[0].width / 2};
    };
    return {background, outlines, height: MEMORY_Y + 76, place};
}

// A column for each bank and a row for each wavefront: the words of one bank pile up.
function layOutBanks(touches, lanesPerPass, wavefronts) {
    const width = (WIDTH - 2 * MARGIN) / 32, height = Math.min(20, Math.max(3, 100 / wavefronts));
    const boxes = new Map();
    let firstRow = 0, piles = new Map(), pass = -1;
    for (const touch of touches) {
        if (Math.floor(touch.lane / lanesPerPass) !== pass) {
            pass = Math.floor(touch.lane / lanesPerPass);
            firstRow += Math.max(0, ...[...piles.values()].map(pile => pile.length));
            piles = new Map();
        }
        boxes.set(touch, []);
        for (let word = Math.floor(touch.offset / 4); word * 4 < touch.offset + touch.bytes; word++) {
            const bank = word % 32, name = `${touch.buffer} ${word}`;
            const pile = piles.set(bank, piles.get(bank) ?? []).get(bank);
            const row = firstRow + (pile.includes(name) ? pile.indexOf(name) : pile.push(name) - 1);
            boxes.get(touch).push({
                x: MARGIN + bank * width + 1,
                y: MEMORY_Y + row * height + 0.3,
                width: width - 2,
                height: height - 0.6
            });
        }
    }
    const bottom = MEMORY_Y + wavefronts * height;
    const background =
        Array.from({length: 32}, (_, bank) => [svg("rect", {
            class: "bank",
            x: MARGIN + bank * width,
            y: MEMORY_Y,
            width,
            height: bottom - MEMORY_Y,
            fill: "#f1f4f9",
            stroke: "#c4ccd8"
        }),
                                     svg("text", {x: MARGIN + (bank + 0.5) * width, y: bottom + 13}, `${bank}`),
    ]);
    background.push(
        svg("text", {x: WIDTH / 2, y: bottom + 30}, "a column for each bank, and a row for each wavefront"));
    return {
        background,
        height: bottom + 36,
        place: touch => ({boxes: boxes.get(touch), end: boxes.get(touch)[0].x + width / 2 - 1})
    };
}

function drawRequest(site, example, warp) {
    const touches = rowsOf(example.touches).map(([lane, buffer, offset, bytes]) => ({lane, buffer, offset, bytes}));
    const layout = site.name.startsWith("local")    ? layOutBanks(touches, example.lanesPerPass, example.cost)
                   : site.name.startsWith("global") ? layOutBlocks(touches, 32, "sector")
                                                    : layOutBlocks(touches, 4, "word");
    const pitch = (WIDTH - 2 * MARGIN) / warp, radius = 0.36 * pitch;
    const picture =
        svg("svg", {class: "request", viewBox: `0 0 ${WIDTH} ${layout.height}`, role: "img"}, layout.background);
    for (let lane = 0; lane < warp; lane++) {
        const x = MARGIN + (lane + 0.5) * pitch, paint = colour(lane / (warp - 1));
        const touch = touches.find(each => each.lane === lane);
        if (lane % 4 === 0 || lane === warp - 1)
            picture.append(svg("text", {x, y: 9}, `${lane}`));
        if (!touch) {
            picture.append(svg("circle", {cx: x, cy: LANES_Y, r: radius - 1, fill: "none", stroke: "#c4ccd8"}));
            continue;
        }
        const {boxes, end} = layout.place(touch), middle = (LANES_Y + MEMORY_Y) / 2;
        picture.append(svg("g", {
            class: "lane",
            onmouseenter: () => picture.classList.add("focused"),
            onmouseleave: () => picture.classList.remove("focused"),
        },
            svg("title", {}, `lane ${lane}: ${plural(touch.bytes, "byte")} at offset ${touch.offset}`),
            svg("path", {d: `M${x} ${LANES_Y}C${x} ${middle} ${end} ${middle} ${end} ${MEMORY_Y}`, stroke: paint}),
            svg("circle", {cx: x, cy: LANES_Y, r: radius, fill: paint}),
            boxes.map(box => svg("rect", {...box, fill: paint}))));
    }
    return fill(picture, {}, layout.outlines ?? []);
}

// Fills `card` for a line, with a button for each of its accesses.
function showRequests(card, kernel, line, chosenSite, index = 0) {
    const sites = Object.values(kernel.sites).filter(site => site.place === line.place);
    const heading = html("h2", {}, `${line.name}: `, html("code", {}, line.text.trim().slice(0, 120)));
    const lanes = line.lanes === null ? "" : `${Math.round(100 * line.lanes)}% of a warp's lanes work on this line.`;
    if (sites.length === 0) {
        card.replaceChildren(heading, html("p", {}, `${lanes} It touches neither global nor local memory.`));
        return;
    }
    const site = chosenSite ?? sites.reduce((a, b) => b.cost - b.least > a.cost - a.least ? b : a);
    const ordinal = one => {
        const alike =
            sites.filter(other => other.name === one.name && other.examples[0].buffer === one.examples[0].buffer);
        return alike.length > 1 && ` (${alike.indexOf(one) + 1})`;
    };
    const example = site.examples[index];
    const unit = site.name.startsWith("local") ? "wavefront" : site.name.startsWith("global") ? "sector" : "address";
    const group = example.group.split(", ").slice(0, kernel.dimensions).join(", ");
    card.replaceChildren(heading,
        html("div", {class: "controls"},
            sites.map(each => html("button", {
                "aria-pressed": String(each === site),
                onclick: () => showRequests(card, kernel, line, each),
            },
                          `${each.name} of `, html("code", {}, each.examples[0].buffer), ordinal(each)))),
        drawRequest(site, example, kernel.warp),
        html("div", {class: "controls"},
            stepper("request", index, site.examples.length, to => showRequests(card, kernel, line, site, to)),
            html("b", {class: 2 * example.cost >= 3 * example.least || example.turns >= 4 ? "poor" : "good"},
                plural(example.cost, unit) +
                    (example.cost > example.least ? ` where ${example.least} would do` : ", the least possible") +
                    (example.turns > 1 ? `; ${example.turns} lanes on one address` : "")),
            `${example.worst ? "The worst request" : `Request ${index}`}: warp ${example.warp} of group (${group})`),
        html("p", {class: "quiet"}, `In all: ${site.summary}. ${lanes}`));
}
