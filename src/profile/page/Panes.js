// The page: a pane for a kernel, or two side by side.

const kernels = JSON.parse(document.getElementById("kernels").textContent);

function tile(label, share) {
    const grade = share === null ? "quiet" : share >= 0.8 ? "good" : share >= 0.5 ? "fair" : "poor";
    return html("div", {class: "tile card"},
        html("b", {class: grade}, share === null ? "\u2013" : `${Math.round(100 * share)}%`), label);
}

// The least that the accesses of one sort could cost, over what they do.
function efficiency(kernel, ...names) {
    const sites = Object.values(kernel.sites).filter(site => names.includes(site.name));
    const total = field => sites.reduce((sum, site) => sum + site[field], 0);
    return sites.length > 0 ? total("least") / total("cost") : null;
}

function sourceLine(kernel, line, previous, choose) {
    const sites = Object.values(kernel.sites).filter(site => site.place === line.place);
    const percent = Math.round(100 * line.lanes);
    const isApart = previous?.file === line.file && previous.number !== line.number - 1;
    return [
        previous?.file !== line.file && html("div", {class: "file"}, line.file),
        html("div", {
            class: `line${line.lanes === null ? " idle" : ""}${isApart ? " apart" : ""}`,
            "data-place": line.place,
            tabindex: sites.length > 0 && 0,
            onclick: () => choose(line.place),
            onkeydown: event => { event.key === "Enter" && choose(line.place); },
        },
            html("span", {class: "number"}, `${line.number}`),
            html("span", {
                class: "lanes",
                title: "lanes at work",
                style: line.lanes !== null && `background:linear-gradient(90deg,#cdeadf ${percent}%,#fbd5d9 0)`
            },
                line.lanes !== null && `${percent}%`),
            html("span", {class: "badges"},
                sites.map(site => html("span",
                              {class: site.wasteful ? "poor" : "good", title: `${site.name}: ${site.summary}`},
                              `${site.name.split(" ").map(word => word[0].toUpperCase()).join("")} ${site.each} `))),
            html("span", {class: "text"}, line.text)),
    ];
}

function verdictOf(kernel, choose) {
    return html("section", {class: "card"}, kernel.errors.map(error => html("p", {class: "poor"}, `Error: ${error}`)),
        kernel.advice.map(item => html("button", {class: "advice", onclick: () => choose(item.place)},
                              html("span", {}, html("b", {}, `${item.name}: `), sentence(`${item.message}.`)),
                              html("span", {class: "quiet"}, sentence(item.cure)))),
        kernel.advice.length === 0 && kernel.isComplete &&
            html("p", {}, html("b", {class: "good"}, "Nothing to mend: "),
                "no access or branch wastes much of a GPU. Races and wrong results are not looked for."),
        kernel.caveats.map(caveat => html("p", {class: "fair"}, caveat)));
}

function pane(shown, side) {
    const kernel = kernels[shown[side]];
    const requests = html("section", {class: "card requests"}), phases = html("section", {class: "card phases"});
    const source = html("div", {class: "source"});
    const choose = place => {
        for (const row of source.querySelectorAll(".line"))
            row.classList.toggle("chosen", row.dataset.place === place);
        showRequests(requests, kernel, kernel.lines.find(line => line.place === place));
    };
    fill(source, {}, kernel.lines.map((line, i) => sourceLine(kernel, line, kernel.lines[i - 1], choose)));
    const widest = Math.max(0, ...[...source.querySelectorAll(".badges")].map(badges => badges.textContent.length));
    source.style.setProperty("--badges", `${Math.min(widest, 24)}ch`);
    const sites = Object.values(kernel.sites).sort((a, b) => b.cost - a.cost);
    const first =
        [...kernel.advice.filter(item => sites.some(site => site.place === item.place)), ...sites, ...kernel.lines][0];
    if (first)
        choose(first.place);
    showPhase(phases, kernel);

    const chooser = kernels.length === 1 ? html("strong", {}, kernel.title) : [
        html("select", {
            "aria-label": "kernel",
            onchange: event => show(shown.map((old, i) => i === side ? event.target.selectedIndex : old))
        },
            kernels.map((each, i) => html("option", {selected: i === shown[side]}, each.title))),
        html("button", {
            class: "toggle",
            onclick: () => show(shown.length > 1 ? [shown[1 - side]] : [shown[0], (shown[0] + 1) % kernels.length])
        },
            shown.length > 1 ? "Close" : "Compare"),
    ];
    return html("article", {class: "pane"},
        html("header", {}, html("div", {class: "chooser"}, chooser), html("p", {class: "quiet"}, kernel.launches),
            html("div", {class: "tiles"}, tile("of sectors read are needed", efficiency(kernel, "global read")),
                tile("of sectors written are needed", efficiency(kernel, "global write")),
                tile("of local wavefronts are needed", efficiency(kernel, "local read", "local write")),
                tile("of lanes work", kernel.lanes))),
        verdictOf(kernel, choose), requests,
        html("section", {class: "card"}, html("h2", {}, "Choose a line"),
            html("p", {class: "quiet"},
                "G, L and C are global, local and constant memory; R, W and A are read, write and atomic. The number is what a request costs."),
            source),
        phases, html("section", {class: "card"}, kernel.totals.map(total => html("p", {}, total))));
}

// `shown` has the index of each pane's kernel.
function show(shown) {
    document.querySelector("main").replaceChildren(...shown.map((_, side) => pane(shown, side)));
    for (const row of document.querySelectorAll(".chosen"))
        row.parentElement.scrollTop = row.offsetTop - 200;
}

// At first: the busiest kernel of each of the first two files, or a program's first two kernels.
const runs = [...new Set(kernels.map(kernel => kernel.run))];
const busiest = run =>
    kernels.indexOf(kernels.filter(kernel => kernel.run === run).reduce((a, b) => b.work > a.work ? b : a));
show(runs.length > 1 ? runs.slice(0, 2).map(busiest) : [0, 1].slice(0, kernels.length));
