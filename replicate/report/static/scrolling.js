// A table that is wider than the page says so, and fades at the side where there is more of it.

function showScrolling(wrapper) {
  const hint = Object.assign(document.createElement("p"), { className: "scroll-hint", hidden: true });
  hint.textContent = "↔ This table scrolls sideways.";
  wrapper.before(hint);
  const update = () => {
    const beyond = wrapper.scrollWidth - wrapper.clientWidth;
    hint.hidden = beyond < 2;
    wrapper.classList.toggle("more-right", beyond - wrapper.scrollLeft >= 2);
    // A first column that takes most of the width would hide the others if it stayed.
    const first = wrapper.querySelector("th, td");
    wrapper.classList.toggle("first-stays", first?.offsetWidth < 0.45 * wrapper.clientWidth);
    wrapper.tabIndex = beyond >= 2 || wrapper.scrollHeight > wrapper.clientHeight + 1 ? 0 : -1;
  };
  wrapper.addEventListener("scroll", update);
  const sizes = new ResizeObserver(update);
  sizes.observe(wrapper);
  sizes.observe(wrapper.querySelector("table"));
}

addEventListener("DOMContentLoaded", () => document.querySelectorAll(".table-wrapper").forEach(showScrolling));
