// Making elements. Text only ever enters the page as text, so a kernel's source cannot become markup.

function fill(element, attributes, children) {
    for (const [name, value] of Object.entries(attributes)) {
        if (name.startsWith("on"))
            element[name] = value;
        else if (value !== false)
            element.setAttribute(name, value);
    }
    for (const child of children.flat(Infinity))
        if (child)
            element.append(child);
    return element;
}

function html(tag, attributes = {}, ...children) { return fill(document.createElement(tag), attributes, children); }

function svg(tag, attributes = {}, ...children) {
    return fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

// A sentence in which `names` stand in backticks.
function sentence(text) { return text.split("`").map((part, i) => i % 2 ? html("code", {}, part) : part); }

function plural(count, thing) { return `${count} ${thing}${count === 1 ? "" : thing.endsWith("s") ? "es" : "s"}`; }

// "1,2 3,4 " as [[1, 2], [3, 4]].
function rowsOf(text) { return text.split(" ").filter(row => row).map(row => row.split(",").map(Number)); }

// `along` and `down` run from 0 to 1.
function colour(along, down = 0.5) {
    return `hsl(${Math.round(255 - 235 * along)} 72% ${Math.round(34 + 30 * down)}%)`;
}

// Two buttons that call `go` with the number before and after `index`.
function stepper(name, index, count, go) {
    const button = (label, sign, to) => html(
        "button", {"aria-label": `${label} ${name}`, disabled: to < 0 || to >= count, onclick: () => go(to)}, sign);
    return [button("previous", "\u25c0", index - 1), button("next", "\u25b6", index + 1)];
}
