// Filters the table of functions, and draws the call graph: whole if it is small, and else around
// the chosen function. Nodes are numbered costliest first.
{
  const WHOLE_GRAPH = 24, MOST_CALLERS = 6, MOST_CALLEES = 18, CALL_DEPTH = 3, LONGEST_NAME = 22;
  const LETTER = 7.3, HEIGHT = 26, ROW = 36, GAP = 44, MARGIN = 24;

  const section = document.getElementById("functions");
  const [figure, svg, caption, scroller, filter] =
    ["figure", "svg", "figcaption", ".rows", "input"].map((it) => section.querySelector(it));
  const rows = [...section.querySelector("tbody").rows];
  const nodes = JSON.parse(section.dataset.nodes).map((node, id) => ({ ...node, id, callers: [] }));
  for (const node of nodes) node.callees = node.callees.sort((a, b) => a - b).map((id) => nodes[id]);
  for (const node of nodes) node.callees.forEach((callee) => callee.callers.push(node));

  const around = (chosen) => {
    const shown = new Set([chosen]);
    let layer = [chosen];
    for (let depth = 0; depth < CALL_DEPTH; depth++) {
      const next = new Set(layer.flatMap((node) => node.callees).filter((node) => !shown.has(node)));
      layer = [...next].slice(0, MOST_CALLEES + 1 - shown.size);
      layer.forEach((node) => shown.add(node));
    }
    chosen.callers.slice(0, MOST_CALLERS).forEach((node) => shown.add(node));
    return shown;
  };

  // Each group stands one column to the right of the last that calls it.
  const columnsOf = (shown) => {
    const depths = new Map(), columns = [];
    for (const node of [...shown].sort((a, b) => b.group - a.group || a.id - b.id)) {
      const depth = depths.get(node.group) ?? 0;
      (columns[depth] ??= []).push(node);
      for (const { group } of node.callees.filter((it) => shown.has(it) && it.group !== node.group)) {
        depths.set(group, Math.max(depths.get(group) ?? 0, depth + 1));
      }
    }
    return columns;
  };

  const label = ({ name }) => {
    const letters = [...name];
    return letters.length > LONGEST_NAME ? letters.slice(0, LONGEST_NAME - 1).join("") + "…" : name;
  };

  // A group sits level with its callers as far as it can, so that few edges cross.
  const layOut = (shown) => {
    const boxes = new Map();
    let x = MARGIN;
    for (const column of columnsOf(shown)) {
      const pulls = new Map();
      for (const node of column) {
        const heights = node.callers.filter((it) => boxes.has(it)).map((it) => boxes.get(it).y);
        pulls.set(node.group, [...(pulls.get(node.group) ?? []), ...heights]);
      }
      const pull = ({ group }) => pulls.get(group).reduce((sum, y, _, all) => sum + y / all.length, 0);
      const width = 26 + LETTER * Math.max(...column.map((node) => label(node).length + node.bound.length));
      let y = 0;
      for (const node of column.sort((a, b) => pull(a) - pull(b) || b.group - a.group)) {
        y = Math.max(y + ROW, pull(node));
        boxes.set(node, { x, y, width });
      }
      x += width + GAP;
    }
    return boxes;
  };

  const add = (parent, tag, attributes, text = "") => {
    const element = document.createElementNS(svg.namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
    element.textContent = text;
    return parent.appendChild(element);
  };

  const drawEdge = (from, to, kind) => {
    const [x, y] = [from.x + from.width, from.y];
    let curve, tip;
    if (from.x === to.x) {
      const end = to.y - 5;
      curve = `M${x},${y + 5} C${x + 24},${y + 12} ${x + 24},${end - 7} ${x},${end}`;
      tip = `M${x},${end} l7,-4 v7 z`;
    } else {
      // An edge that skips a column runs in the gap between two rows.
      const lane = to.x - x > GAP + 1 ? to.y + (to.y > y ? -ROW : ROW) / 2 : null;
      const bend = (x0, y0, x1, y1) => `C${(x0 + x1) / 2},${y0} ${(x0 + x1) / 2},${y1} ${x1},${y1}`;
      curve = `M${x},${y} ` + (lane === null ? bend(x, y, to.x - 6, to.y)
        : `${bend(x, y, x + GAP, lane)} H${to.x - GAP} ${bend(to.x - GAP, lane, to.x - 6, to.y)}`);
      tip = `M${to.x},${to.y} l-7,-3.5 v7 z`;
    }
    add(svg, "path", { class: `edge ${kind}`, d: curve });
    add(svg, "path", { class: `tip ${kind}`, d: tip });
  };

  const drawNode = (node, { x, y, width }, isChosen, isCut) => {
    const kind = `node ${node.class}${isChosen ? " chosen" : ""}${isCut ? " cut" : ""}`;
    const box = add(svg, "g", { class: kind, tabindex: 0, role: "button" });
    add(box, "title", {}, `${node.name}: ${node.callers.length} callers, ${node.callees.length} callees`);
    add(box, "rect", { x, y: y - HEIGHT / 2, width, height: HEIGHT, rx: 6 });
    add(box, "text", { class: "name", x: x + 8, y }, label(node));
    add(box, "text", { class: "degree", x: x + width - 8, y }, node.bound);
    box.addEventListener("click", () => reveal(node));
    box.addEventListener("keydown", ({ key }) => {
      if (key !== "Enter") return;
      reveal(node);
      svg.querySelector(".chosen").focus();
    });
  };

  const choose = (chosen) => {
    const shown = nodes.length <= WHOLE_GRAPH ? new Set(nodes) : around(chosen);
    const boxes = layOut(shown);
    svg.replaceChildren();
    svg.setAttribute("width", Math.max(...[...boxes.values()].map((it) => it.x + it.width)) + MARGIN);
    svg.setAttribute("height", Math.max(...[...boxes.values()].map((it) => it.y)) + ROW);
    for (const [node, box] of boxes) {
      for (const callee of node.callees.filter((it) => shown.has(it))) {
        drawEdge(box, boxes.get(callee), [node, callee].includes(chosen) ? "near" : "far");
      }
    }
    for (const [node, box] of boxes) {
      drawNode(node, box, node === chosen, [...node.callers, ...node.callees].some((it) => !shown.has(it)));
    }
    const part = shown.size === nodes.length ? "The call graph"
      : `The call graph around ${chosen.name}: ${shown.size} of ${nodes.length} functions. `
        + "A dashed one has more callers or callees";
    caption.textContent = `${part}. An arrow leads to a callee. Choose a function here or in the table.`;
    section.querySelector("tr.chosen")?.classList.remove("chosen");
    rows[chosen.id]?.classList.add("chosen");
  };

  const applyFilter = () => {
    const wanted = filter.value.toLowerCase();
    rows.forEach((row, id) => { row.hidden = !nodes[id].name.toLowerCase().includes(wanted); });
  };

  const reveal = (node) => {
    choose(node);
    const row = rows[node.id];
    if (!row) return;
    if (row.hidden) {
      filter.value = "";
      applyFilter();
    }
    scroller.scrollTop = row.offsetTop - scroller.clientHeight / 3;
  };

  rows.forEach((row, id) => row.addEventListener("click", () => choose(nodes[id])));
  filter.addEventListener("input", applyFilter);
  figure.hidden = false;
  choose(nodes[0]);
}
