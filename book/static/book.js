// On a phone the contents are a drawer, which would stay over the place that a link in it leads to.
for (const drawer of document.querySelectorAll("dialog[id$=sidebar-modal]")) {
  drawer.addEventListener("click", (event) => event.target.closest("a[href]") && drawer.close(), { capture: true });
}

// A tap shows a figure at its full size, to be moved about in its place.
for (const image of document.querySelectorAll(".bd-article img")) {
  image.addEventListener("click", (event) => {
    const share = event.offsetX / image.width;
    const frame = image.parentElement;
    frame.classList.toggle("enlarged");
    frame.scrollLeft = share * image.width - frame.clientWidth / 2;
  });
}

// What book.css needs to know to pin the columns of a table that is wider than the page.
function measure(box) {
  const header = box.querySelector("tr");
  const width = (selector) =>
    [...header.querySelectorAll(selector)].reduce((sum, cell) => sum + cell.getBoundingClientRect().width, 0);
  const room = 0.65 * box.clientWidth; // the rest is for the columns that scroll
  box.style.setProperty("--first-column", `${width(":first-child:is(th)")}px`);
  box.dataset.columns = header.cells.length;
  box.classList.toggle("scrolls", box.scrollWidth > box.clientWidth + 1);
  box.classList.toggle("pins-labels", width(".label") < room);
  box.classList.toggle("pins-own", width(".label, .own") < room);
}

for (const box of document.querySelectorAll(".pst-scrollable-table-container")) {
  // In the next frame, since the hint that a table scrolls changes the size of its box.
  const observer = new ResizeObserver(() => requestAnimationFrame(() => measure(box)));
  observer.observe(box);
  observer.observe(box.querySelector("table"));
}
