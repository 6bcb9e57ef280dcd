// Lists the texts of a page that cannot be read in full. Grids are drawn on a canvas, and are not seen here.
() => {
  const SLACK_PX = 1.5;
  const WORD = /(?<!\S)\p{L}{2,}/gu; // not inside a path, which may break anywhere
  const found = new Set();
  const shown = (element) =>
    element.checkVisibility({ opacityProperty: true, visibilityProperty: true }) &&
    !element.closest("canvas, .katex-mathml, [inert], [aria-hidden=true]:not(.katex-html, svg *)") &&
    element.getBoundingClientRect().width > SLACK_PX;

  const isCut = (box, element) => {
    for (let frame = element; frame; frame = frame.parentElement) {
      if (getComputedStyle(frame).overflowX === "visible") continue;
      const edge = frame.getBoundingClientRect();
      if (edge.width <= SLACK_PX) return false; // for screen readers only
      if (box.left < edge.left - SLACK_PX || box.right > edge.right + SLACK_PX) return true;
    }
    return box.right > innerWidth;
  };

  const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
  const range = document.createRange();
  while (texts.nextNode()) {
    const node = texts.currentNode, element = node.parentElement, text = node.data.trim();
    if (!text || !shown(element)) continue;
    range.selectNodeContents(node);
    if (isCut(range.getBoundingClientRect(), element)) {
      const whole = element.closest("table, .katex-html");
      found.add(`cut: ${whole ? whole.ariaLabel || whole.textContent.slice(0, 60) : text}`);
    }
    if (element.closest("svg") && text.endsWith("…")) found.add(`shortened: ${text}`);
    for (const word of element.closest("svg, code") ? [] : node.data.matchAll(WORD)) {
      range.setStart(node, word.index);
      range.setEnd(node, word.index + word[0].length);
      if (new Set([...range.getClientRects()].map((box) => box.top)).size > 1) found.add(`broken: ${word[0]}`);
    }
  }

  const ruler = document.createElement("canvas").getContext("2d");
  for (const input of document.querySelectorAll("input:not([type]), input[type=text], input[type=search]")) {
    if (!shown(input)) continue;
    const style = getComputedStyle(input), text = input.value || input.placeholder;
    ruler.font = `${style.fontWeight} ${style.fontSize} ${style.fontFamily}`;
    const room = input.clientWidth - parseFloat(style.paddingLeft) - parseFloat(style.paddingRight);
    if (ruler.measureText(text).width > room + SLACK_PX) found.add(`in a box: ${text}`);
  }
  return [...found];
}
