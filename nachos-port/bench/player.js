// The bench report's animation: a disk for each scheduler, all on the same request.
// `position` counts requests, so 2.5 is halfway through the third. Times are in
// microseconds. A link that ends in #request=N opens the page at that request.
(() => {
    "use strict";
    const byId = (id) => document.getElementById(id);
    const allRuns = JSON.parse(byId("player-data").textContent);

    const TRACKS = 32, RIM = 92, HUB = 30, STRIP_REQUESTS = 30, SECONDS_A_REQUEST = 1.1;
    const PIVOT = { x: 104, y: 78 }, ARM = 112;
    const PARTS = ["overhead", "seek", "rotation", "transfer"];
    const ms = (us) => (us / 1000).toFixed(us < 100000 ? 1 : 0);
    const clamp = (x) => Math.min(1, Math.max(0, x));
    const stillScreen = matchMedia("(prefers-reduced-motion: reduce)").matches;

    const parse = ([block, blocks, write, arrival, start, ...parts]) =>
        ({ block, blocks, write, arrival, start, parts, busy: parts.reduce((a, b) => a + b) });

    // Where the head is, and how far the platter has turned, `share` through a request.
    function stateAt(run, index, share) {
        const request = run.requests[index], before = run.requests[index - 1];
        const from = before ? before.block + before.blocks : run.head;
        const [overhead, seek, rotation, transfer] = request.parts;
        const elapsed = share * request.busy, lead = overhead + seek + rotation;
        const moved = seek ? clamp((elapsed - overhead) / seek) : 1;
        const passed = share === 1 ? 1 : clamp((elapsed - lead) / (transfer || 1));
        // The average model keeps no angle, so turn at about the true speed and
        // arrive when the block does.
        const needed = (request.block - from) / run.perTrack;
        const turns = needed + Math.max(Math.ceil(-needed), Math.round(lead / run.revolution - needed));
        const last = request.block + Math.max(0, passed * request.blocks - 1);
        return {
            now: request.start + elapsed,
            from,
            radius: radiusOf(run, from - 1) +
                (radiusOf(run, last) - radiusOf(run, from - 1)) * moved * moved * (3 - 2 * moved),
            block: from + (request.block - from) * moved + passed * request.blocks,
            turn: (from + passed * request.blocks) / run.perTrack + turns * clamp(elapsed / (lead || 1)),
            part: share === 1 ? -1 : [overhead, overhead + seek, lead, Infinity].findIndex((end) => elapsed < end),
        };
    }

    function radiusOf(run, block) {
        const track = Math.min(TRACKS - 1, Math.floor(Math.max(0, block) / run.perTrack));
        return RIM - (RIM - HUB) * track / (TRACKS - 1);
    }

    // The angle at which the arm's tip meets the circle of this radius.
    function headAngle(radius) {
        const far = Math.hypot(PIVOT.x, PIVOT.y);
        return Math.atan2(PIVOT.y, PIVOT.x) -
            Math.acos((radius * radius + far * far - ARM * ARM) / (2 * radius * far));
    }

    const polar = (radius, angle) => [radius * Math.cos(angle), radius * Math.sin(angle)];
    const dot = (kind, [x, y], size) => `<circle class="${kind}" cx="${x}" cy="${y}" r="${size}"/>`;

    function drawPlatter(run, request, waiting, state) {
        const angle = headAngle(state.radius);
        const place = (block) =>
            polar(radiusOf(run, block), angle + 2 * Math.PI * (block / run.perTrack - state.turn));
        let shapes = dot("platter", [0, 0], RIM + 6);
        for (let track = 0; track < TRACKS; track += 2)
            shapes += dot("track", [0, 0], radiusOf(run, (track + 0.5) * run.perTrack));
        shapes += dot("current", [0, 0], state.radius) + dot("hub", [0, 0], HUB - 9) +
            dot("platter", polar(HUB - 16, angle - 2 * Math.PI * state.turn), 2.5);

        const [x, y] = polar(state.radius, angle);
        const dx = 7 * (y - PIVOT.y) / ARM, dy = 7 * (PIVOT.x - x) / ARM;
        shapes += `<path class="arm" d="M${x} ${y}L${PIVOT.x + dx} ${PIVOT.y + dy}` +
            `L${PIVOT.x - dx} ${PIVOT.y - dy}z"/>` + dot("hub", [PIVOT.x, PIVOT.y], 10);

        const arc = Array.from({ length: 65 }, (_, i) => place(request.block + request.blocks * i / 64.01));
        return shapes + waiting.map((other) => dot("waiting", place(other.block), 3.4)).join("") +
            `<polyline class="arc" points="${arc.join(" ")}"/>` + dot("served", arc[0], 4.2);
    }

    function drawStrip(run, index, waiting, state) {
        const first = Math.max(0, index - STRIP_REQUESTS);
        const point = (age, block) => [216 - 212 * age / STRIP_REQUESTS, 65 - 60 * block / run.blocks];
        const points = run.requests.slice(first, index).map((r, i) => point(index - first - i, r.block));
        const now = point(0, state.block);
        return `<polyline class="path" points="${[...points, now].join(" ")}"/>` +
            waiting.map((other) => dot("waiting", point(-1.4, other.block), 2.2)).join("") +
            dot("served", now, 3);
    }

    function drawDisk({ run, element }) {
        const at = Math.min(position, run.shown);
        const index = Math.max(0, Math.ceil(at) - 1);
        const request = run.requests[index], state = stateAt(run, index, at - index);
        const waiting = run.requests.slice(index + 1).filter((other) => other.arrival <= state.now);
        const [title, drive, strip, text, parts] = element.children;
        title.lastChild.textContent = `${ms(state.now)} ms`;
        drive.innerHTML = drawPlatter(run, request, waiting, state);
        strip.innerHTML = drawStrip(run, index, waiting, state);
        text.textContent = `Request ${index + 1} of ${run.total}: ${request.write ? "write" : "read"} ` +
            `${request.blocks} at block ${request.block}, ${Math.abs(request.block - state.from)} ` +
            `from the head, after ${ms(request.start - request.arrival)} ms in the queue.`;
        parts.innerHTML = PARTS.map((name, i) =>
            `<span class="${i === state.part ? "now" : ""}">${name}\n${ms(request.parts[i])} ms</span>`).join("");
    }

    let disks = [], position = 0, goal = 0, end = 0, playing = false, lastFrame = null;

    function draw() {
        disks.forEach(drawDisk);
        byId("position").value = Math.ceil(position);
        byId("play").textContent = playing ? "Pause" : "Play";
        byId("back").disabled = position === 0;
        byId("next").disabled = position === end;
    }

    function frame(time) {
        position = Math.min(goal, position + Math.max(0, time - lastFrame) / 1000 / SECONDS_A_REQUEST);
        lastFrame = position < goal ? time : null;
        playing = playing && position < goal;
        draw();
        if (lastFrame !== null) requestAnimationFrame(frame);
    }

    function move(from, to, play = false) {
        position = Math.max(0, Math.min(end, from));
        goal = Math.max(0, Math.min(end, to));
        playing = play;
        draw();
        if (lastFrame === null && position < goal) {
            lastFrame = performance.now();
            requestAnimationFrame(frame);
        }
    }

    function choose() {
        const runs = allRuns[byId("drive").selectedIndex][byId("prefetch").selectedIndex];
        disks = runs.filter((raw) => raw.shown).map((raw) => {
            const element = document.createElement("div");
            element.className = "disk";
            element.innerHTML = '<h3><span></span><span></span></h3>' +
                '<svg class="drive" viewBox="-102 -102 220 204" role="img" aria-label="Platter and arm"></svg>' +
                '<svg class="strip" viewBox="0 0 232 70" role="img" aria-label="Path of the head"></svg>' +
                '<p></p><p class="parts"></p>';
            element.querySelector("span").textContent = raw.scheduler;
            return { element, run: { ...raw, perTrack: raw.blocks / TRACKS, requests: raw.requests.map(parse) } };
        });
        byId("disks").replaceChildren(...disks.map((disk) => disk.element));
        end = byId("position").max = Math.max(0, ...disks.map((disk) => disk.run.shown));
        move(position, goal, playing);
    }

    const jump = (to) => move(to, to);
    byId("play").onclick = () => (playing ? jump(position) : move(position === end ? 0 : position, end, true));
    byId("back").onclick = () => jump(Math.ceil(position) - 1);
    byId("next").onclick = () => {
        // A second click during a step finishes that one and starts the next.
        const from = playing || position === goal ? position : goal, to = Math.floor(from) + 1;
        move(stillScreen ? to : from, to);
    };
    byId("position").oninput = (event) => jump(Number(event.target.value));
    byId("drive").onchange = byId("prefetch").onchange = choose;

    choose();
    jump(Number((/^#request=(\d+)$/.exec(location.hash) || [0, 0])[1]));
    byId("player").hidden = false;
})();
